project('valves')

count = 3
