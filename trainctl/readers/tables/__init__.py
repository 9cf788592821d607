"""Tables from CSV files, folders and workbooks: the one reader under lines, drives, force curves and timetables."""
