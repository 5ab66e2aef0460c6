package abc

// Reasons that several rows give.
const (
	noComplement    = "it would invert the outputs; do that in the circuit's source"
	noOutputCells   = `use tie_off, which gives each output a driver of its own`
	noStructures    = "there are only single tables here; leave it out"
	noSideFile      = "that file is not written; leave it out"
	noLibraryEdit   = "the library is taken as it is; leave it out, or edit the file"
	firstOutputOnly = "it stops at the first output that can be 1; leave it out"
	noConstraints   = "outputs are not taken for constraints; dsec, bmc and pdr have -assume"
)

// sharedFlags are ABC's flags of the commands that we have too.
var sharedFlags = []row{
	{Name: "read", NoEffect: "mcb", Refused: refusals{{Letters: "g", Why: "use &read"}}},
	{Name: "read_blif", NoEffect: "nac", Refused: refusals{{Letters: "m", Why: noSideFile}}},
	{Name: "read_aiger", NoEffect: "c"},
	{Name: "read_bench", NoEffect: "c"},
	{Name: "read_eqn", NoEffect: "c"},
	{Name: "read_pla", NoEffect: "c", Refused: refusals{{Letters: "zbdx", Why: "the PLA is read as its .type says"}}},
	{Name: "read_verilog", NoEffect: "mcb"},
	{Name: "read_library", NoEffect: "S:G:M:vas", Refused: refusals{{Letters: "W:K:nup", Why: noLibraryEdit}, {Letters: "E:", Why: "give the file to -X"}, {Letters: "d", Why: "use write_library"}}},
	{Name: "write_blif", NoEffect: "j", Refused: refusals{{Letters: "S:a", Why: noStructures}}},
	{Name: "write_aiger", NoEffect: "scuv"},
	{Name: "write_bench", NoEffect: "l"},
	{Name: "write_pla", NoEffect: "m", Refused: refusals{{Letters: "M:", Why: "the whole function is written; leave it out"}}},
	{Name: "write_cnf", NoEffect: "nfpcv"},
	{Name: "write_truth", Refused: refusals{{Letters: "xr", Why: "there is one layout, which read_truth -xf reads; leave it out"}}},
	{Name: "write_library", Aliases: []string{"write_lib", "write_genlib"}, NoEffect: "v", Refused: refusals{{Letters: "ag", Why: "the whole library is written, as the file's name says"}}},
	{Name: "gen", Refused: refusals{{Letters: "N:A:K:L:atsembfgnr", Why: `name the kind and the size, as in "gen adder 8; write FILE"`}}},
	{Name: "cone", Refused: refusals{{Letters: "R:N:m", Why: "name the outputs, or give -O"}}},
	{Name: "write_verilog", NoEffect: "famn", Refused: refusals{{Letters: "K:", Why: "tables are written as assignments; leave it out"}}},

	{Name: "strash", NoEffect: "acr", Refused: refusals{{Letters: "i", Why: noComplement}}},
	{Name: "balance", NoEffect: "dsxv"},
	{Name: "rewrite", NoEffect: "vw"},
	{Name: "refactor", NoEffect: "M:v"},
	{Name: "resub", NoEffect: "M:F:vw", Refused: refusals{{Letters: "P:D:V:", Why: noSideFile}}},
	{Name: "rwz", NoEffect: "vw"},
	{Name: "rfz", NoEffect: "M:v"},
	{Name: "rsz", NoEffect: "M:F:vw"},
	{Name: "dc2", NoEffect: "bfv", Honoured: meanings{
		{Letter: "l", Runs: dc2KeepingLevels, Help: "add no levels"},
		{Letter: "p", As: "-cost power"},
	}},
	{Name: "dch", NoEffect: "W:C:S:sptgcfrxv"},
	{Name: "fraig", NoEffect: "R:D:P:L:rspveat", Honoured: meanings{{Letter: "c", Runs: "dch"}}},
	{Name: "scorr", NoEffect: "P:Q:L:S:V:M:X:R:B:mpkodsqwv", Refused: refusals{{Letters: "N:c", Why: noConstraints}, {Letters: "I:ef", Why: noSideFile}}},

	{Name: "retime", NoEffect: "sov"},
	{Name: "dretime", NoEffect: "N:S:iav"},
	{Name: "reach", NoEffect: "T:L:pro"},
	{Name: "frames", NoEffect: "v"},

	{Name: "collapse", NoEffect: "B:rov", Refused: refusals{{Letters: "d", Why: "there is no dual-rail form; leave it out"}, {Letters: "L:x", Why: noSideFile}}},
	{Name: "sweep", NoEffect: "sv"},
	{Name: "eliminate", NoEffect: "N:I:grsv", Honoured: meanings{{Letter: "V:", As: "$", Help: "the threshold"}}},
	{Name: "fx", NoEffect: "S:D:N:W:M:P:sdcnxvw"},
	{Name: "mfs", NoEffect: "W:F:D:M:L:C:draesgcvw", Mapped: resynthesizeCells,
		Honoured: meanings{{Letter: "p", As: "-cost power"}}, Refused: refusals{{Letters: "t", Why: "it would take the latches for one-hot; leave it out"}}},

	{Name: "map", Assumed: "-cost area -relax 0 -keep_latches", NoEffect: "A::B:F::S:G::M:rsfuv", Honoured: meanings{
		{Letter: "a", As: "-relax none", Help: "whatever the delay"},
		{Letter: "D:", As: "-relax none -within $", Help: "the least area within this delay, in ps"},
		{Letter: "p", As: "-cost power"},
	}, Refused: refusals{{Letters: "o", Why: noOutputCells}}},
	{Name: "if", Assumed: "-four", NoEffect: "F:A:G:N:T:X:Y:E:qrlemsdbiktnczv", Honoured: meanings{
		{Letter: "a", As: "-cost area"},
		{Letter: "p", As: "-cost power -keep_depth"},
		{Letter: "xyu", As: "-g"},
	}, Refused: refusals{{Letters: "S:J:U:Z:", Why: noStructures}, {Letters: "o", Why: noOutputCells}, {Letters: "f", Why: noSideFile}}},
	{Name: "buffer", NoEffect: "G:S:bpcvw", Honoured: meanings{{Letter: "s", Runs: "upsize"}}},
	{Name: "upsize", NoEffect: "I:J:W:R:N:G:T:X:B:csvw", Refused: refusals{{Letters: "d", Why: noSideFile}}},
	{Name: "dnsize", NoEffect: "I:J:N:G:T:X:csvw", Refused: refusals{{Letters: "d", Why: noSideFile}}},
	{Name: "print_timing", NoEffect: "X:ca", Refused: refusals{{Letters: "d", Why: noSideFile}}},
	{Name: "print_gates", NoEffect: "luv"},

	{Name: "cec", NoEffect: "T:I:P:psv"},
	{Name: "dsec", NoEffect: "F:T:armfcvw"},
	{Name: "miter", NoEffect: "P:", Refused: refusals{{Letters: "it", Why: "the miter compares two circuits for equality; leave it out"}}},
	{Name: "sat", NoEffect: "I:L:D:E:N:F:G:M:pnsrfbv", Refused: refusals{{Letters: "a", Why: "it asks whether any one output can be 1; leave it out"}}},
	{Name: "bmc", NoEffect: "N:T:H:G:D:J:P:Q:R:ursgcvz", Refused: refusals{{Letters: "S:I:axd", Why: firstOutputOnly}, {Letters: "L:W:", Why: noSideFile}}},
	{Name: "pdr", NoEffect: "M:D:Q:T:H:G:S:rmuyfqipegjonctkvwzb", Refused: refusals{{Letters: "alx", Why: firstOutputOnly}, {Letters: "L:I:X:d", Why: noSideFile}}},

	{Name: "bdd", NoEffect: "rs"},
	{Name: "reorder", NoEffect: "v"},
	{Name: "muxes", NoEffect: "B:ga"},
	{Name: "dsd", NoEffect: "grvps"},
	{Name: "show_bdd", NoEffect: "grw"},
	{Name: "print_supp", NoEffect: "vw"},
	{Name: "print_unate", NoEffect: "bnv"},
	{Name: "print_symm", NoEffect: "bnrv"},
	{Name: "print_dsd", NoEffect: "N:pcd"},

	{Name: "show", NoEffect: "srgfdi"},
	{Name: "print_factor", NoEffect: "n", Honoured: meanings{{Letter: "s", Runs: "print"}}},
	{Name: "print_kmap", NoEffect: "n"},
	{Name: "print_library", NoEffect: "S:G:isav"},
	{Name: "print_stats", NoEffect: "ltmgscu", Refused: refusals{{Letters: "bd", Why: noSideFile}}},
	{Name: "print_io", NoEffect: "f"},
	{Name: "print_level", NoEffect: "npov"},
	{Name: "print_fanio", NoEffect: "fiscmv"},
	{Name: "source", NoEffect: "p"},
	{Name: "time", NoEffect: "c"},
}

// codedFlags are the flags of this package's own commands, but for those that their code reads.
var codedFlags = []row{
	{Name: "fraig_restore", NoEffect: "R:D:C:"},
	{Name: "renode", NoEffect: "C:F:A:sbciv"},
	{Name: "lutpack", NoEffect: "N:Q:S:szfovw"},
	{Name: "dress", NoEffect: "C:v"},
	{Name: "scleanup", NoEffect: "F:S:cenmvw"},
	{Name: "undc", Refused: refusals{{Letters: "c", Why: "no counter-example is kept; leave it out"}}},
	{Name: "init", Refused: refusals{{Letters: "rcnS:", Why: "give -z, -o or -d"}}},
	{Name: "comb", Refused: refusals{{Letters: "L:l", Why: "latches only become ports; leave it out"}}},
	{Name: "print_latch", NoEffect: "s"},
	{Name: "read_constr", NoEffect: "v", Refused: refusals{{Letters: "n", Why: "use read_sdc"}}},
	{Name: "read_lut", NoEffect: "v"},
	{Name: "print_lut", NoEffect: "v"},
	{Name: "read_box", NoEffect: "ev"},
	{Name: "write_hie", NoEffect: "m"},
	{Name: "&get", NoEffect: "cnrvs"},
	{Name: "&put", NoEffect: "seiov"},
	{Name: "&read", NoEffect: "csxv", Refused: refusals{{Letters: "mnl", Why: "it reads AIGER; leave it out"}}},
	{Name: "&write", NoEffect: "unsv", Refused: refusals{{Letters: "pqicabml", Why: "it writes AIGER; use &put and write"}}},
	{Name: "&ps", NoEffect: "D:tpcnlmasozxb"},
	{Name: "&cec", NoEffect: "xyw", Refused: refusals{{Letters: "mdbat", Why: "it compares two circuits; for a miter use &put and sat"}, {Letters: "M:D:B:F:", Why: "use read and cec"}}},
	{Name: "&deepsyn", NoEffect: "I:J:A:tcov"},
}

// shortNames are those of ABC's start-up file, which scripts take for granted.
var shortNames = map[string]string{
	"read_aiger": "ra", "read_bench": "rb", "read_pla": "rp", "read_truth": "rt", "read_verilog": "rv", "read_hie": "rh", "read_lut": "rlut",
	"write_aiger": "wa", "write_bench": "wb", "write_pla": "wp", "write_cnf": "wc", "write_verilog": "wv", "write_hie": "wh",
	"fraig": "f", "fraig_store": "fsto", "fraig_restore": "fres", "fraig_trust": "ft",
	"sweep": "sw", "cleanup": "cl", "renode": "ren", "lutpack": "lp",
	"retime": "ret", "dretime": "dret", "fretime": "fr", "scleanup": "scl", "ssweep": "ssw",
	"print_latch": "plat", "print_supp": "psu", "print_symm": "psy", "print_unate": "pun", "print_dsd": "pd",
	"history": "hi", "undo": "u",
}

func shortNameRows() (rows []row) {
	for name, short := range shortNames { // no two amend the same command, so their order is nothing
		rows = append(rows, row{Name: name, Aliases: []string{short}})
	}
	return rows
}
