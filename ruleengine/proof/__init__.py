"""What holds for every case: claims about two editions, and the checks of one."""
