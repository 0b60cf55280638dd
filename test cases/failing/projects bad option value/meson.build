project('p', default_options: ['unity=yes'])
