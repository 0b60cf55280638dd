#!/bin/sh
if [ "$1" = --api ]; then echo 9.0; else echo "tool for x86_64, version 2.4.1."; fi
