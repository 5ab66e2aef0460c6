package vector

// FilterWords is the number of words of each row that Filter looks at.
const FilterWords = 4

// Filter finds the rows of a table that are constant wherever set, which must
// not be empty, has a 1. A row begins every stride words. Filter writes 2i for
// a row i that is all 1 there, and 2i+1 for one that is all 0, and returns how
// many it wrote. It tests as many rows as found has room for.
func Filter(set *[FilterWords]uint64, table []uint64, stride int, found []uint32) int {
	if len(found) == 0 {
		return 0
	}
	_ = table[(len(found)-1)*stride+FilterWords-1]
	return widest.filter(set, table, stride, found)
}

func filterGo(set *[FilterWords]uint64, table []uint64, stride int, found []uint32) int {
	count := 0
	for i := range found {
		var ones, zeros uint64
		for w, word := range table[i*stride:][:FilterWords] {
			ones, zeros = ones|set[w]&word, zeros|set[w]&^word
		}
		if ones == 0 || zeros == 0 {
			found[count] = uint32(2 * i)
			if ones == 0 {
				found[count]++
			}
			count++
		}
	}
	return count
}
