package abc

// Steps that several rows take.
const (
	dc2KeepingLevels  = "rewrite; refactor; balance; rewrite; rewrite -z; balance; refactor -z; rewrite -z; balance"
	resynthesizeCells = "opt-a -effort 0 -delay 0% -power none"
	smallestAIG       = "strash; opt-a -delay none -power none"
	tableFlow         = "if -g -K 6; dch; if -K 6 $K $C; mfs"
	nothingToDo       = "a step of ABC's that aigsh has no need of"
)

// keepsLevels is the -l of the commands that let levels grow unless it is given.
var keepsLevels = meanings{{Letter: "l", Else: "-l", Help: "add no levels"}}

// spellings are the commands that ABC alone has, and that ours can say.
var spellings = []row{
	{Name: "drw", Steps: "rewrite $l $z", Honoured: with(keepsLevels, passedOn("z")...), NoEffect: "C:N:M:frvw"},
	{Name: "drf", Steps: "refactor $l $z", Honoured: with(keepsLevels, passedOn("z")...), NoEffect: "M:K:C:evw"},
	{Name: "irw", Steps: "rewrite $l $z", Honoured: passedOn("l", "z"), NoEffect: "v"},
	{Name: "irws", Steps: "rewrite $z", Honoured: passedOn("z"), NoEffect: "v"},
	{Name: "istrash", Steps: "strash"},
	{Name: "iresyn", Steps: "balance $l; rewrite $l; balance $l; rewrite -z $l; balance $l", Honoured: passedOn("l"), NoEffect: "v"},
	{Name: "drwsat", Steps: "rewrite -l; refactor -l; balance; rewrite -l; refactor -l; rewrite -l", NoEffect: "bv"},
	{Name: "orchestrate", Steps: "resub $K $N $l; rewrite $z $l; refactor $Z $l", NoEffect: "F:vw", Honoured: with(passedOn("K:", "N:", "l"),
		meanings{{Letter: "z", Else: "-z", Help: "rewrite only for a gain"}, {Letter: "Z", Else: "-z", Help: "refactor only for a gain"}}...)},
	{Name: "csweep", Steps: "fraig", NoEffect: "C:K:v"},
	{Name: "dfraig", Steps: "fraig", NoEffect: "C:sprv", Honoured: meanings{{Letter: "c", Runs: "dch"}}},
	{Name: "dchoice", Steps: "dch", NoEffect: "C:L:blcv"},
	{Name: "fraig_sweep", Steps: "sweep; mfs", Mapped: resynthesizeCells, NoEffect: "evw"},
	{Name: "fraig_trust", Steps: "strash"},
	{Name: "lcorr", Steps: "scorr -l", NoEffect: "P:C:S:X:nv"},
	{Name: "ssweep", Steps: "scorr $F $l", Honoured: passedOn("F:", "l"), NoEffect: "P:Q:N:L:rfv",
		Refused: refusals{{Letters: "e", Why: noSideFile}, {Letters: "t", Why: "it would take the latches for one-hot; leave it out"}}},
	{Name: "fretime", Steps: "dretime $f $b", Honoured: passedOn("f", "b"), NoEffect: "M:ikgcv", Refused: refusals{{Letters: "D:", Why: "use retime -M 3 -D LEVELS"}}},
	{Name: "dprove", Steps: "pdr -zero", NoEffect: "A:E:F:C:G:D:V:B:R:T:cbarmfijkopvw", Refused: refusals{{Letters: "L:u", Why: noSideFile}}},
	{Name: "int", Steps: "pdr -zero", NoEffect: "C:F:T:K:rtpomcgbqv", Refused: refusals{{Letters: "L:I:i", Why: noSideFile}, {Letters: "kd", Why: firstOutputOnly}}},
	{Name: "bmc2", Steps: "bmc -zero $F", Honoured: passedOn("F:"), NoEffect: "S:T:C:G:D:suv", Refused: refusals{{Letters: "L:", Why: noSideFile}}},
	{Name: "dcec", Steps: "cec $*", Operands: "FILE", NoEffect: "T:C:I:psv", Honoured: meanings{{Letter: "m", Runs: "sat"}}},
	{Name: "prove", Aliases: []string{"isat"}, Steps: "sat", NoEffect: "N:C:F:G:L:I:rfbv"},

	{Name: "multi", Steps: "strash; sweep; eliminate -limit 20 0", NoEffect: "F:T:msfc"},
	{Name: "fxch", Steps: "fx", NoEffect: "N:svw"},
	{Name: "lutmin", Steps: "dch; if -cost area -K 4 $K", Honoured: passedOn("K:"), NoEffect: "rv"},
	{Name: "powerdown", Steps: "fraig_store; rewrite -cost power; fraig_store; fraig_restore", NoEffect: "P:N:vw"},
	{Name: "bidec", Steps: "simplify", NoEffect: "v"},
	{Name: "speedup", Steps: "fraig_store; if -g; fraig_store; fraig_restore", NoEffect: "P:N:lvw"},
	{Name: "mfs2", Steps: "mfs", Mapped: resynthesizeCells, NoEffect: "W:F:D:M:L:C:Z:N:I:daeijlvw"},
	{Name: "mfs3", Steps: "mfs", Mapped: resynthesizeCells, NoEffect: "I:O:V:F:K:L:H:R:M:C:N:P:W:D:E:armzespdlvw"},
	{Name: "amap", Steps: "map -cost area -keep_latches; " + resynthesizeCells, NoEffect: "F:A:C:E:Q:mxisv"},
	{Name: "emap", Steps: "map -cost area -keep_latches $a", Honoured: meanings{{Letter: "a", Else: "-relax 0", Help: "whatever the delay"}}, NoEffect: "mv"},
	{Name: "phase_map", Steps: resynthesizeCells, NoEffect: "v"},
	{Name: "maxsize", Steps: "upsize", NoEffect: "v"},
	{Name: "minsize", Steps: "dnsize -D 1e12", NoEffect: "v"},
	{Name: "read_hie", Steps: "read $*", Operands: "FILE", NoEffect: "mc"},
	{Name: "read_liberty", Steps: "read_library $*", Operands: "FILE", NoEffect: "v"},
	{Name: "dump_genlib", Steps: "write_library $*", Operands: "FILE", NoEffect: "S:G:M:v"},
	{Name: "write_dot", Steps: "show $*", Operands: "FILE"},
	{Name: "print_gs", Steps: "print_gates"},
	{Name: "print_constr", Steps: "set", NoEffect: "v"},
	{Name: "backup", Steps: "save backup"},
	{Name: "restore", Steps: "load backup"},

	{Name: "topo", Summary: nothingToDo, NoEffect: "v"},
	{Name: "unbuffer", Summary: nothingToDo, NoEffect: "iv"},
	{Name: "cleanup", Summary: nothingToDo, NoEffect: "iov"},
	{Name: "aig", Summary: nothingToDo},
	{Name: "rec_start3", Summary: nothingToDo + ": if -y needs no library", Operands: "FILE", NoEffect: "K:C:fv"},
	{Name: "rec_add3", Summary: nothingToDo, NoEffect: "g"},
	{Name: "rec_stop3", Summary: nothingToDo},
	{Name: "sop", Steps: "logic", NoEffect: "C:sdn"},
}

// tableMapper is what ABC's mappers of look-up tables have in common.
var tableMapper = passedOn("K:", "C:", "D:", "R:")

// asideSpellings are the & commands that ours can say.
var asideSpellings = []row{
	{Name: "&st", Steps: "strash", NoEffect: "L:bacmrus", Refused: refusals{{Letters: "i", Why: noComplement}, {Letters: "M:", Why: "it would add inputs; leave it out"}}},
	{Name: "&unmap", Steps: "strash", NoEffect: "cv"},
	{Name: "&b", Steps: "balance", NoEffect: "N:dasvw"},
	{Name: "&dc2", Steps: dc2KeepingLevels, Summary: "dc2, adding no levels", NoEffect: "v", Honoured: meanings{{Letter: "l", Runs: "dc2"}}},
	{Name: "&syn2", Steps: "balance; rewrite; refactor; balance", NoEffect: "R:akmdvw"},
	{Name: "&syn3", Steps: "balance; resub -K 6; rewrite -z; balance", NoEffect: "vw"},
	{Name: "&syn4", Steps: "balance; refactor -z; resub -N 2; rewrite -z; balance", NoEffect: "vw"},
	{Name: "&resyn3", Steps: "resyn3", NoEffect: "v"},
	{Name: "&resyn3rs", Steps: "resyn2rs", NoEffect: "v"},
	{Name: "&compress3rs", Steps: "compress2rs", NoEffect: "v"},
	{Name: "&shrink", Steps: "rewrite $l", Honoured: keepsLevels, NoEffect: "N:v"},
	{Name: "&bidec", Steps: "refactor -z", NoEffect: "v"},
	{Name: "&reshape", Steps: "resub -z", NoEffect: "asvw"},
	{Name: "&randsyn", Steps: "rewrite -z -l; refactor -z -l", NoEffect: "S:v"},
	{Name: "&transduction", Steps: "strash; opt-a -effort 0 -power none $l", NoEffect: "T:S:I:P:R:V:tmn", Honoured: meanings{{Letter: "l", As: "-delay keep", Else: "-delay none"}}},
	{Name: "&transtoch", Steps: smallestAIG, NoEffect: "N:M:R:P:V:mgrzftson"},
	{Name: "&rewire", Steps: smallestAIG, NoEffect: "I:E:G:D:F:L:A:S:T:V:csdt",
		Refused: refusals{{Letters: "R:M:C:", Why: "use opt-a, which takes a limit on delay, and works on cells too"}}},
	{Name: "&rrr", Steps: smallestAIG, NoEffect: "X:Y:Z:N:J:K:L:B:D:R:W:T:C:G:V:P:O:A:Q:S:abdeg"},
	{Name: "&resub", Steps: "resub", NoEffect: "N:S:D:vw"},
	{Name: "&fx", Steps: "fx; strash", NoEffect: "N:M:rvw"},
	{Name: "&dsd", Steps: "refactor -l -z", NoEffect: "v"},
	{Name: "&sopb", Steps: "if -g -K 6 $C $R", Honoured: passedOn("C:", "R:"), NoEffect: "L:W:v"},
	{Name: "&dsdb", Steps: "if -g $K $C $R", Honoured: passedOn("K:", "C:", "R:"), NoEffect: "L:W:v"},
	{Name: "&blut", Steps: "balance", NoEffect: "K:C:mrav"},
	{Name: "&fraig", Steps: "fraig", NoEffect: "J:W:R:I:L:D:C:N:P:M:F:rmdckngxysopwqv"},
	{Name: "&sweep", Steps: "fraig", NoEffect: "W:C:S:tv"},
	{Name: "&scorr", Steps: "scorr $F", Honoured: passedOn("F:"), NoEffect: "C:G:X:P:S:Z:pkrecqowv"},
	{Name: "&lcorr", Steps: "scorr -l $F", Honoured: passedOn("F:"), NoEffect: "C:P:X:rcvw"},
	{Name: "&scl", Steps: "scleanup", NoEffect: "cevw"},
	{Name: "&retime", Steps: "dretime -m", NoEffect: "N:v"},
	{Name: "&dch", Steps: "dch", NoEffect: "W:C:S:sptfremngcxyv"},
	{Name: "&choice", Steps: "dch", NoEffect: "C:cv"},
	{Name: "&speedup", Steps: "speedup", NoEffect: "P:N:lvw"},
	{Name: "&synch2", Steps: "dch", NoEffect: "W:C:S:K:R:frv"},

	{Name: "&nf", Steps: "map -cost area -keep_latches -relax 0 $R $D", NoEffect: "K:C:F:A:L:E:Q:akpqfvw", Honoured: meanings{
		{Letter: "R:", As: "-relax $", Help: "allow this percent more delay, for less area"},
		{Letter: "D:", As: "-relax none -within $", Help: "the least area within this delay, in ps"},
	}, Refused: refusals{{Letters: "M:Z:", Why: noSideFile}}},
	{Name: "&if", Steps: "if -four $K $C $D $R $W $a $p $g $x $y", NoEffect: "F:A:G:T:X:Y:E:qrlemsdbfuijkztncvw", Honoured: with(tableMapper, meanings{
		{Letter: "W:", As: "-W $", Help: "as in ABC"},
		{Letter: "a", As: "-cost area"}, {Letter: "p", As: "-cost power -keep_depth"},
		{Letter: "g", As: "-g"}, {Letter: "x", As: "-g"}, {Letter: "y", As: "-g"},
	}...), Refused: refusals{{Letters: "S:J:Z:", Why: noStructures}, {Letters: "o", Why: noOutputCells}}},
	{Name: "&lf", Steps: "if -K 6 $K $C $D $R $p $s", NoEffect: "F:A:L:E:M:ekmutgvw", Honoured: with(tableMapper, meanings{
		{Letter: "p", As: "-cost power -keep_depth"}, {Letter: "s", As: "; strash", Help: "keep an AIG"},
	}...)},
	{Name: "&mf", Steps: "if -K 6 $K $C $D $R $a $g", NoEffect: "F:A:L:E:ekmclvw", Honoured: with(tableMapper, meanings{
		{Letter: "a", As: "-cost area"}, {Letter: "g", As: "; strash", Help: "keep an AIG"},
	}...)},
	{Name: "&jf", Steps: "if -K 6 $K $C $D $a $g", NoEffect: "W:ekmdcvw", Honoured: with(passedOn("K:", "C:", "D:"), meanings{
		{Letter: "a", Else: "-cost area", Help: "the least depth first"}, {Letter: "g", As: "; strash", Help: "keep an AIG"},
	}...)},
	{Name: "&kf", Steps: "if -K 6 $K $C $D $a $g", NoEffect: "P:W:ekmdctsvw", Honoured: with(passedOn("K:", "C:", "D:"), meanings{
		{Letter: "a", As: "-cost area"}, {Letter: "g", As: "; strash", Help: "keep an AIG"},
	}...)},
	{Name: "&of", Steps: "if -K 4 $K $C $R $p $g", NoEffect: "F:A:L:E:D:N:M:Q:ekmtvw", Honoured: with(passedOn("K:", "C:", "R:"), meanings{
		{Letter: "p", As: "-cost power -keep_depth"}, {Letter: "g", As: "; strash", Help: "keep an AIG"},
	}...)},
	{Name: "&flow", Steps: tableFlow, Honoured: passedOn("K:", "C:"), NoEffect: "tmv"},
	{Name: "&flow2", Steps: tableFlow, Honoured: passedOn("K:", "C:"), NoEffect: "btmv"},
	{Name: "&flow3", Steps: tableFlow, Honoured: passedOn("K:", "C:"), NoEffect: "btmv", Refused: refusals{{Letters: "l", Why: "give -K, or use &if"}}},
	{Name: "&satlut", Steps: "lutpack", NoEffect: "N:I:C:D:Q:drvw"},
	{Name: "&mfs", Steps: "mfs", Mapped: resynthesizeCells, NoEffect: "W:F:D:M:L:C:N:daeblvw"},
	{Name: "&saveaig", Steps: "&save $a", Honoured: passedOn("a"), Refused: refusals{{Letters: "c", Why: "&get forgets it"}}},
	{Name: "&loadaig", Steps: "&load"},
	{Name: "&pfan", Steps: "print_fanio", NoEffect: "N:"},
	{Name: "&verify", Steps: "cec $*", Operands: "FILE", NoEffect: "C:T:v", Honoured: meanings{{Letter: "s", Runs: "dsec $*", Help: "as dsec"}},
		Refused: refusals{{Letters: "yd", Why: noSideFile}}},
}

// startupFlows are the names that ABC's users have from its start-up file, and that scripts take for granted.
var startupFlows = []row{
	{Name: "r2rs", Steps: "resyn2rs"},
	{Name: "c2rs", Steps: "compress2rs"},
	{Name: "&resyn2rs", Steps: "resyn2rs"},
	{Name: "&compress2rs", Steps: "compress2rs"},
	{Name: "&dc3", Steps: "&syn3"},
	{Name: "&dc4", Steps: "&syn4"},
	{Name: "choice", Steps: "dch"},
	{Name: "choice2", Steps: "fraig_store; resyn; fraig_store; resyn2; fraig_store; resyn2; fraig_store; fraig_restore"},
	{Name: "rwsat", Aliases: []string{"drwsat2"}, Steps: "drwsat"},
	{Name: "share", Steps: "multi; fx; resyn2"},
	{Name: "src_rw", Steps: "rewrite -l; rewrite -z -l; rewrite -z -l"},
	{Name: "src_rs", Steps: "resub -l -N 2 -K 6; resub -l -N 2 -K 9; resub -l -N 2 -K 12"},
	{Name: "src_rws", Steps: "src_rw; src_rs"},
	{Name: "blif2aig", Aliases: []string{"fix_aig", "fix_blif"}, Steps: "undc; zero; strash"},
}
