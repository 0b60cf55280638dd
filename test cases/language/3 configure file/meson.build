project('configure file', meson_version: '>=1.12')

data = configuration_data({'NAME': 'kaon', 'ON': true, 'OFF': false})
data.set('COUNT', 3, description: 'How many')
data.set10('ONE', true)
data.set_quoted('QUOTED', 'say "hi"')
assert(data.get_unquoted('QUOTED') == 'say \\"hi\\"' and data.get('NONE', 0) == 0)

copy = data
copy.merge_from(configuration_data({'EXTRA': 1}))
assert(copy.has('EXTRA') and data.keys() == ['COUNT', 'NAME', 'OFF', 'ON', 'ONE', 'QUOTED'])

outputs = {
  'meson.h': configure_file(input: 'meson.h.in', output: '@BASENAME@', configuration: data, install_dir: 'include'),
  'cmake.h': configure_file(input: 'cmake.h.in', output: 'cmake.h', configuration: data, format: 'cmake'),
  'plain.h': configure_file(output: 'plain.h', configuration: data, macro_name: 'PLAIN_H'),
  'plain.asm': configure_file(output: 'plain.asm', configuration: data, output_format: 'nasm'),
  'plain.json': configure_file(output: 'plain.json', configuration: data, output_format: 'json'),
}
foreach name, output : outputs
  run_command('diff', 'expected' / name, output, check: true)
endforeach

# A copy keeps its permissions, and so can be run.
script = configure_file(input: 'shout.sh', output: 'copied.sh', copy: true)
captured = configure_file(input: 'meson.h.in', output: 'captured.txt', command: [script, '@INPUT@'], capture: true)
assert(run_command('head', '-n1', captured, check: true).stdout() == '#MESONDEFINE NAME\n')
