project('generators', 'c')

emit = executable('emit', 'emit.c', native: true)
to_c = generator(emit, arguments: ['@INPUT@', '@BASENAME@', '@EXTRA_ARGS@'], output: '@BASENAME@.c', capture: true)
double = generator(
  find_program('sh'),
  arguments: ['-c', 'echo $(($(cat "$0") * FACTOR)) > "$1"', '@INPUT@', '@OUTPUT@'],
  output: '@BASENAME@_scaled.num',
)
header = generator(find_program('cp'), arguments: ['@INPUT@', '@OUTPUT@'], output: '@BASENAME@')

scaled = double.process('base.num', env: {'FACTOR': '2'})
made = custom_target(output: 'made.num', command: ['echo', '5'], capture: true)
sources = [
  to_c.process(scaled, made, extra_args: '+ 1'),
  header.process('left/value.h.in', 'right/value.h.in', preserve_path_from: meson.current_source_dir()),
]
test('generated', executable('sum', 'sum.c', sources))
