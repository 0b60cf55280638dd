int beside_folder(void) { return 2; }
