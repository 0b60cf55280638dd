#!/bin/sh
# Succeeds when a file holds exactly this line.
printf '%s\n' "$2" | diff - "$1"
