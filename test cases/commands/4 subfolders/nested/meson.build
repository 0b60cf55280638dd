custom_target(output: 'a/b.txt', command: ['echo', 'b'], capture: true, install: true, install_dir: 'share')
