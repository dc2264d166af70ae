"""What every other package may use: errors, files, locks, the server's log, workbooks."""
