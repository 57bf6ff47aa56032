"""From an edition to a program: a graph of operations, with a fault beside each value."""
