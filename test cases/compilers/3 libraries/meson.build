project('libraries', 'c')

cc = meson.get_compiler('c')
here = meson.current_build_dir()
run_command(cc.cmd_array(), '-c', files('answer.c'), '-o', here / 'answer.o', check: true)
run_command('ar', 'rc', here / 'libanswer.a', here / 'answer.o', check: true)

assert(not cc.find_library('answer', required: false).found())
assert(not cc.find_library('answer', dirs: here, static: false, required: false).found())
assert(not cc.find_library('m', has_headers: 'no-such-header.h', required: false).found())
assert(is_disabler(cc.find_library('no-such-library', required: false, disabler: true)))

answer = cc.find_library('answer', dirs: here)
assert(answer.type_name() == 'library')
assert(cc.has_function('answer', dependencies: answer))

maths = cc.find_library('m', static: true, has_headers: 'math.h')
test('links with both', executable('main', 'main.c', dependencies: [answer, maths]))
