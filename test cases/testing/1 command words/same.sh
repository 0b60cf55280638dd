#!/bin/sh
test "$1" = "$2"
