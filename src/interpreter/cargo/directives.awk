# Reads what a Cargo build script printed. Each target of the package gets a file of rustc arguments, one a line.

function fail(message) {
  print "error: " package ": " message
  failed = 1
}

function variableName(name) {
  gsub(/-/, "_", name)
  return toupper(name)
}

function write(name, text) {
  printf "%s", text >(folder "/" name)
  close(folder "/" name)
}

function absolute(path) {
  return path ~ /^\// ? path : ENVIRON["KAON_PACKAGE"] "/" path
}

function responseWord(word) {
  gsub(/[\\ \t"']/, "\\\\&", word)
  return word "\n"
}

function linkSearch(value,  kind) {
  kind = match(value, /^(dependency|crate|native|framework|all)=/) ? substr(value, 1, RLENGTH) : ""
  value = absolute(substr(value, length(kind) + 1))
  search = search "-L" kind value "\n"
  native = native responseWord("-L" value)
}

# A static library is bundled into the crate, unless it says otherwise. A C link needs only the others.
function linkLibrary(value,  kind, name) {
  libraries = libraries "-l" value "\n"
  kind = index(value, "=") ? substr(value, 1, index(value, "=")) : ""
  name = substr(value, length(kind) + 1)
  sub(/^[^:]*:/, "", name)
  if (kind !~ /^static/ || kind ~ /-bundle/) native = native responseWord((kind ~ /\+verbatim/ ? "-l:" : "-l") name)
}

function flags(value,  words, count, i, flag, argument) {
  count = split(value, words, " ")
  for (i = 1; i <= count; i++) {
    flag = substr(words[i], 1, 2)
    argument = length(words[i]) > 2 ? substr(words[i], 3) : words[++i]
    if (flag == "-l" && argument != "") linkLibrary(argument)
    else if (flag == "-L" && argument != "") linkSearch(argument)
    else return fail("rustc-flags takes only -l and -L, each with a value: " $0)
  }
}

function linkArgument(target, value) {
  linking[target] = linking[target] "-Clink-arg=" value "\n"
}

# Splits NAME=VALUE into `first` and `second`.
function pair(text,  at) {
  at = index(text, "=")
  if (!at) fail("this line of the build script's output lacks a '=': " $0)
  first = substr(text, 1, at - 1)
  second = substr(text, at + 1)
  return at
}

function publish(key, value) {
  if (links != "") metadata = metadata "DEP_" variableName(links) "_" variableName(key) "=" value "\n"
}

BEGIN {
  folder = ENVIRON["KAON_FOLDER"]
  links = ENVIRON["CARGO_MANIFEST_LINKS"]
  package = ENVIRON["CARGO_PKG_NAME"] "@" ENVIRON["CARGO_PKG_VERSION"]
  binCount = split(ENVIRON["KAON_BINS"], binNames, "/")
  for (i = 1; i <= binCount; i++) isBin[binNames[i]] = 1
}

{
  sub(/^[ \t]+/, "")
  sub(/[ \t\r]+$/, "")
  if (!match($0, /^cargo::?/)) next
  isModern = RLENGTH == 7
  if (!pair(substr($0, RLENGTH + 1))) next
  key = first
  value = second

  if (key == "rustc-cfg") common = common "--cfg=" value "\n"
  else if (key == "rustc-check-cfg") common = common "--check-cfg=" value "\n"
  else if (key == "rustc-link-lib") linkLibrary(value)
  else if (key == "rustc-link-search") linkSearch(value)
  else if (key == "rustc-flags") flags(value)
  else if (key == "rustc-link-arg") common = common "-Clink-arg=" value "\n"
  else if (key == "rustc-link-arg-cdylib" || key == "rustc-cdylib-link-arg") linkArgument("cdylib", value)
  else if (key == "rustc-link-arg-tests") linkArgument("test", value)
  else if (key == "rustc-link-arg-benches") linkArgument("bench", value)
  else if (key == "rustc-link-arg-examples") linkArgument("example", value)
  else if (key == "rustc-link-arg-bins") {
    for (name in isBin) linkArgument("bin-" name, value)
  } else if (key == "rustc-link-arg-bin") {
    if (!pair(value)) next
    if (first in isBin) linkArgument("bin-" first, second)
    else fail("the package has no binary '" first "': " $0)
  } else if (key == "rustc-env") {
    if (!pair(value)) next
    if (first == "RUSTC_BOOTSTRAP" && !(first in ENVIRON)) fail("a build script may not set RUSTC_BOOTSTRAP")
    variables = variables value "\n"
  } else if (key == "rerun-if-changed") {
    watches = 1
    paths = paths absolute(value) "\n"
  } else if (key == "rerun-if-env-changed") {
    watches = 1
    watchedVariables = watchedVariables value (value in ENVIRON ? "=" ENVIRON[value] : "") "\n"
  } else if (key == "warning") warnings = warnings "warning: " package ": " value "\n"
  else if (!isModern) publish(key, value)
  else if (key == "error") fail(value)
  else if (key != "metadata") fail("the build script printed an unknown directive: " $0)
  else if (pair(value)) publish(first, second)
}

END {
  if (failed || ENVIRON["KAON_LOCAL"] != "") printf "%s", warnings
  if (failed) exit 1
  # The programs get native libraries through the package's own library, if it has one.
  program = common search (ENVIRON["KAON_HAS_LIBRARY"] != "" ? "" : libraries)
  write("lib.args", common search libraries)
  write("cdylib.args", common search libraries linking["cdylib"])
  write("test.args", program linking["test"])
  write("bench.args", program linking["bench"])
  write("example.args", program linking["example"])
  for (name in isBin) write("bin-" name ".args", program linking["bin-" name])
  write("users.args", search)
  write("native.rsp", native)
  write("rustc.env", variables)
  write("links.env", metadata)
  write("watched.env", watchedVariables)
  if (watches) write("watched-paths", paths)
}
