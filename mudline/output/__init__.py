"""Results: their records, statistics, the HDF5 file and the plots."""
