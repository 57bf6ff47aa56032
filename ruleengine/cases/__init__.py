"""From a table to an edition's inputs."""
