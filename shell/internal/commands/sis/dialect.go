package sis

import "aigsh/shell/internal/dialect"

const tool = "SIS"

// amendments gives SIS's flags to the commands that have its names.
var amendments = dialect.Amend(tool,
	dialect.Row{Name: "eliminate", Honoured: []dialect.Meaning{{Letter: "l:", As: "-limit $"}}},
	dialect.Row{Name: "simplify", NoEffect: "m:i:f:dlt"}, // it never adds a level
	dialect.Row{Name: "full_simplify", NoEffect: "m:o:f:t:dv", Honoured: keepsDepth},
	dialect.Row{Name: "resub", AllNodes: true, Honoured: []dialect.Meaning{{Letter: "b", As: "-a"}, {Letter: "d", As: "-a"}}},
	dialect.Row{Name: "fx", NoEffect: "b:f:o", Honoured: keepsDepth},
	dialect.Row{Name: "gkx", NoEffect: "1abcdfov:"},
	dialect.Row{Name: "gcx", NoEffect: "bcdfv:"},
	dialect.Row{Name: "decomp", NoEffect: "gqd"},
	dialect.Row{Name: "factor", Honoured: []dialect.Meaning{onlyNoted("g"), onlyNoted("q")}},
	dialect.Row{
		Name: "reduce_depth", NoEffect: "rv:",
		Honoured: []dialect.Meaning{{Letter: "S:", As: "-s $"}, {Letter: "f:", Runs: "if -K $"}},
		Refused:  []dialect.Refusal{{Letters: "g", Why: "there is no table of sizes; try -s N, and undo"}},
	},
	dialect.Row{Name: "red_removal", NoEffect: "d:n:v:y:qrRpt"},
	dialect.Row{
		Name: "map", NoEffect: "b:iW", Assumed: "-cost area",
		Honoured: []dialect.Meaning{{Letter: "m:", As: "-cost delay", AsForZero: "-cost area"}, {Letter: "n:", As: "-cost delay", AsForZero: "-cost area"}},
	},
	dialect.Row{
		Name: "retime", NoEffect: "t:d:a:ni", Honoured: []dialect.Meaning{{Letter: "m", As: "-cost area"}},
		Refused: []dialect.Refusal{{Letters: "c:", Why: "the period is in levels here; use -D"}},
	},
	dialect.Row{Name: "read_library", NoEffect: "in", Honoured: []dialect.Meaning{{Letter: "a", As: "-m"}}},
	dialect.Row{Name: "stg_extract", NoEffect: "ce", Refused: []dialect.Refusal{{Letters: "a", Why: "a table has one start; leave it out"}}},
	dialect.Row{Name: "stg_to_network", NoEffect: "e:"},
	dialect.Row{Name: "print_io", AllNodes: true},
	dialect.Row{Name: "print_level", AllNodes: true},
	dialect.Row{Name: "write_blif", NoEffect: "ns"},
)

var keepsDepth = []dialect.Meaning{{Letter: "l", As: "-keep_depth"}}

// onlyNoted is a flag of SIS's factor, which stores a factored form beside each node.
func onlyNoted(letter string) dialect.Meaning {
	return dialect.Meaning{Letter: letter, Runs: "# print_factor finds the form afresh", Help: "leaves the nodes as they are"}
}

// toTables is a step of SIS's mapping to look-up tables. Here each does the whole job.
func toTables(name, noEffect string) dialect.Row {
	return dialect.Row{Name: name, Steps: "if -cost area -K 5 $n", NoEffect: noEffect, Honoured: []dialect.Meaning{{Letter: "n:", As: "-K $"}}}
}

const shortNames = "a step on SIS's short names of nodes, which have just one name here"

// spellings are the commands that only SIS has.
var spellings = dialect.Declare(tool,
	dialect.Row{
		Name: "speed_up", AllNodes: true, Summary: "make a fast network of two-input ANDs", NoEffect: "a:d:l:m:s:t:w:cfnprvDT",
		Steps:    "strash; balance; opt-t -effort 1 -area 50% -power none",
		Honoured: []dialect.Meaning{{Letter: "i", Runs: "strash; balance"}},
	},
	dialect.Row{Name: "phase", Summary: "SIS's choice of inverters, which map has made already", NoEffect: "r:cqgst"},
	dialect.Row{Name: "add_inverter", Summary: "SIS's step before mapping, which map has no need of"},
	dialect.Row{Name: "buffer_opt", AllNodes: true, Steps: "buffer; upsize", NoEffect: "l:f:v:cdTLD"},
	toTables("xl_split", "d"),
	toTables("xl_ao", ""),
	toTables("xl_k_decomp", "p:v:f:de"),
	toTables("xl_imp", "c:l:g:M:v:Aabm"),
	toTables("xl_part_coll", "C:c:l:g:M:v:Aabm"),
	toTables("xl_partition", "M:v:tm"),
	toTables("xl_cover", "h:e:u:"),
	toTables("xl_coll_ck", "c:kv"),
	toTables("xl_rl", "M:c:v:mt"),
	dialect.Row{Name: "chng_name", Summary: shortNames},
	dialect.Row{Name: "reset_name", Summary: shortNames, NoEffect: "ls"},
	dialect.Row{Name: "print_delay", AllNodes: true, Steps: "print_level", Mapped: "print_timing", NoEffect: "m:p:alrs"},
	dialect.Row{Name: "rlib", Steps: "read_library $a $*", Operands: "FILE", NoEffect: "in", Honoured: []dialect.Meaning{{Letter: "a", As: "-m"}}},
	dialect.Row{Name: "print_map_stats", Steps: "print_stats"},
	dialect.Row{Name: "print_gate", AllNodes: true, Steps: "print_gates", NoEffect: "ps"},
	dialect.Row{Name: "power_estimate", Steps: "print_power"},
	dialect.Row{Name: "verify", Steps: "cec $*", Operands: "FILE", NoEffect: "m:v"},
	dialect.Row{Name: "verify_fsm", Steps: "dsec $*", Operands: "FILE", NoEffect: "m:o:v:V"},
	dialect.Row{Name: "stg_cover", Steps: "dsec"},
	dialect.Row{Name: "equiv_nets", Steps: "fraig", NoEffect: "v"},
	dialect.Row{Name: "extract_seq_dc", Steps: "scorr", NoEffect: "m:o:v:"},
	dialect.Row{Name: "remove_latches", Steps: "scorr", NoEffect: "o:f:v:ri"},
)
