"""Source files, and the readers that turn each type of file into sheets of cells."""
