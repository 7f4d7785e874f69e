"""Reading a sheet as a table: its header, its typed rows, and the report on them."""
