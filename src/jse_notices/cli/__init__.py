"""The command line. Commands take arguments and print; the work is done by the stages."""
