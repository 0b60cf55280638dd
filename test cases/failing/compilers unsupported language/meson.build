project('p', 'fortran')
