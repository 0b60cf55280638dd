int in_folder(void) { return 1; }
