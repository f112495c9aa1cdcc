"""Reading GTFS (gtfs.org/schedule/reference). `compiler` joins the readers of the tables."""
