// The parts of RE2 that a single pattern needs. As one file they compile in a fraction of the time.
#include "re2/bitstate.cc"
#include "re2/compile.cc"
#include "re2/parse.cc"
#include "re2/prog.cc"
#include "re2/re2.cc"
#include "re2/regexp.cc"
#include "re2/simplify.cc"
#include "re2/stringpiece.cc"
#include "re2/tostring.cc"
#include "util/rune.cc"
#include "util/strutil.cc"

// Each of these has a constant of this name, and the last has macros that would upset the others.
#define ExtraDebug NfaDebug
#include "re2/nfa.cc"
#undef ExtraDebug
#define ExtraDebug OnePassDebug
#include "re2/onepass.cc"
#undef ExtraDebug
#include "re2/dfa.cc"
