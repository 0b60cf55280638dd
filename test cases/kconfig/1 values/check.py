import json, os, sys

with open(sys.argv[1], encoding='utf-8') as file:
    values = json.load(file)
assert values['CONFIG_NAME'] == 'say "hi" \\n ??/ $HOME é'
assert values['CONFIG_BASE'] == 0xffff000000000001
assert values['CONFIG_UNUSED'] is False and 'CONFIG_DEPTH' not in values
assert os.path.isfile(os.environ['KCONFIG_CONFIG']) and os.path.isfile(os.environ['srctree'] + '/Kconfig')
assert os.environ['subprojects'] == os.environ['srctree'] + '/subprojects'
