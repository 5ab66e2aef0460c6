package format

import (
	"regexp"
	"sync"

	"aigsh/engine/cells"
	"aigsh/engine/ports"
	"aigsh/internal/text"
)

// parse reads data as kind. Auto tries the format of the name, and then that of the content.
func parse(path string, data []byte, kind Kind, lib *cells.Library) (ports.Circuit, []string, error) {
	forced := kind != Auto
	if !forced {
		kind = kindOfName(path)
	}
	var failure error
	if kind != Auto {
		circuit, notes, err := codecs[kind].read(path, data, lib)
		if err == nil {
			return circuit, notes, nil
		}
		failure = err
	}
	seen := recognize(data)
	switch {
	case seen.instead != "" && (seen.sure || kind == Auto || kind == AIGER):
		return nil, nil, text.Errorf(path, 0, "this is %s", seen.instead)
	case seen.kind == Auto && failure == nil:
		return nil, nil, text.Errorf(path, 0, "cannot tell the format; end the name in %s", usualExtensions())
	case seen.kind == Auto, seen.kind == kind, seen.kind == AIGER && kind == ASCIIAIGER, kind == KISS && (seen.kind == PLA || seen.kind == BLIF):
		return nil, nil, failure
	case forced:
		return nil, nil, text.Errorf(path, 0, "this is %s, not %s; use read", seen.kind, kind)
	}
	circuit, notes, err := codecs[seen.kind].read(path, data, lib)
	if err != nil && failure != nil && !seen.sure {
		err = failure
	}
	if err == nil && failure != nil {
		notes = append(notes, path+": read as "+seen.kind.String()+", whatever its name says")
	}
	return circuit, notes, err
}

// A signature is how the files of one kind begin, once comments are skipped.
type signature struct {
	pattern string
	sure    bool // no faulty file of another kind begins so
	kind    Kind
	instead string // for what is no circuit that we read: what it is, and what to do
}

var signatures = []signature{
	{pattern: `a[ai]g[ \t]+\d+[ \t]+\d`, sure: true, kind: AIGER},
	{pattern: `\.(model|inputs|outputs|names)\s`, sure: true, kind: BLIF},
	{pattern: `(\.(i|o|p|ilb|ob)\s.*\s+)*(\.(s|r|start_kiss)\s|[01-]+[ \t]+[^-\d\s~|#]\S*[ \t]+\S+[ \t]+[01-])`, sure: true, kind: KISS},
	{pattern: `\.(i|o|ilb|ob|type|mv)\s`, sure: true, kind: PLA},
	{pattern: `(?i:INPUT|OUTPUT)\s*\(`, sure: true, kind: BENCH},
	{pattern: `(INORDER|OUTORDER|NAME)\s*=`, sure: true, kind: EQN},
	{pattern: "module\\s|`[a-z]|\\(\\*", sure: true, kind: Verilog},
	{pattern: `library\s*\(|GATE\s`, sure: true, instead: "a cell library, not a circuit; use read_library"},
	{pattern: `\$(date|version|timescale|scope|comment)\s|\(\s*SAIFILE`, sure: true, instead: "activity, not a circuit; use read_activity"},
	{pattern: `\(\s*DELAYFILE`, sure: true, instead: "SDF, not a circuit; use read_sdf"},
	{pattern: `\*SPEF\s`, sure: true, instead: "SPEF, not a circuit; use read_spef"},
	{pattern: `(create_clock|current_design|set_units|set sdc_version)\s`, sure: true, instead: "SDC, not a circuit; use read_sdc"},
	{pattern: `(?i:library\s+ieee|entity\s+\w+\s+is)`, sure: true, instead: "VHDL; convert it to Verilog first, as with ghdl --synth --out=verilog"},
	{pattern: `\{\s*"(creator|modules)"`, sure: true, kind: YosysJSON},
	{pattern: `autoidx\s`, sure: true, instead: "a design in Yosys's own form; in Yosys, run 'proc; memory_collect; write_json out.json' on it"},
	{pattern: `PK\x03\x04|BZh[1-9]1AY|.7zXZ\x00|\(./.\x04`, sure: true, instead: "an archive; unpack it first, or pack it with gzip"},
	{pattern: `[^\s=]+\s*=[^;]*;`, kind: EQN},
	{pattern: `[^\s=]+\s*=\s*\w+\s*\(`, kind: BENCH},
	{pattern: `([01]+\s+)*[01]+\s*$`, kind: Truth},
	{pattern: `[a-z&][\w&-]*([ \t;\n]|$)`, instead: `no circuit; if it is a script, use "source FILE" or "aigsh -f FILE"`},
}

// patterns are compiled on first use, which most runs never come to.
var patterns = sync.OnceValue(func() []*regexp.Regexp {
	const comments = `^(?:\s|#.*\n|//.*\n|/\*(?:[^*]|\*+[^*/])*\*+/)*`
	compiled := make([]*regexp.Regexp, len(signatures))
	for i, s := range signatures {
		compiled[i] = regexp.MustCompile(comments + "(?:" + s.pattern + ")")
	}
	return compiled
})

// recognize returns the first signature that fits, or the zero one.
func recognize(data []byte) signature {
	const sniffed = 1 << 15 // enough to get past a licence
	start := text.Clean(data[:min(len(data), sniffed)])
	for i, pattern := range patterns() {
		if pattern.MatchString(start) {
			return signatures[i]
		}
	}
	return signature{}
}
