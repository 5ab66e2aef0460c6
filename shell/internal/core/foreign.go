package core

// ForeignAdvice says what to do in place of the commands of ABC, SIS and other tools that aigsh lacks.
var ForeignAdvice = map[string]string{
	"clockgate":     "use clock_gate",
	"care_set":      "give the don't-cares in a PLA or under .exdc, which espresso and full_simplify use",
	"ext_seq_dcs":   "use scorr, which merges what is equal in every reachable state",
	"read_super":    "use read_library; dch gives the mapper structures to choose from",
	"read_init":     `use "init -z" or "init -o", or give the reset values in the file`,
	"rec_add3":      "use opt-t or opt-a, which need no recorded library",
	"&gla_derive":   "use pdr on the whole circuit",
	"&vta_gla":      "use pdr on the whole circuit",
	"xl_split":      "use if -K N",
	"xl_part_coll":  "use if -K N",
	"xl_cover":      "use if -K N",
	"report_power":  "use print_power",
	"report_timing": "use print_timing",
	"report_checks": "use print_timing",
	"create_clock":  `use "set max_delay NS" and "set frequency MHZ"`,
}

// sisScripts says what runs when one of SIS's standard scripts is sourced, and there is no such file.
var sisScripts = map[string]string{
	"script":           "boolean",
	"script.boolean":   "boolean",
	"script.algebraic": "algebraic",
	"script.rugged":    "rugged",
	"script.espresso":  "espresso; boolean",
	"script.delay":     "red_removal; speed_up; map -cost delay",
	"script.mcnc":      "rugged; map -cost area",
	"script.msu":       "rugged; map -cost area",
	"script.oct":       "rugged; map -cost area",
}
