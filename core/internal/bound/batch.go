package bound

import (
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/tree"
)

// batch is the order in which boxes are contracted: column by column, because
// the boxes of a column share most of the work.
type batch struct {
	order        []int32
	heads, links []int32 // lists of boxes + 1, by interval
	tables       [3]*table
}

// Judge calls report with each box's index and verdict, in no set order. It is
// fastest if the boxes come as a walk through the tree meets them.
func (f *Field) Judge(boxes []tree.Box, poll model.Poll, report func(i int, v Verdict)) error {
	if f.rule == (Taylor{}) {
		return f.judgeInPatches(boxes, poll, report)
	}
	if f.expander != nil {
		return f.judgeByCorners(boxes, poll, report)
	}
	return f.contractAll(boxes, poll, func(i int, t *[3]*table, s []sums) { report(i, f.rule.judge(f, boxes[i], t, s)) })
}

// expandAll calls use with each box's index and Taylor model.
func (f *Field) expandAll(boxes []tree.Box, poll model.Poll, use func(i int, s []sums, m margins)) error {
	if f.expander != nil {
		return f.expandGeneral(boxes, poll, use)
	}
	return f.contractAll(boxes, poll, func(i int, t *[3]*table, s []sums) { use(i, s, f.marginsOf(t, s[0].size)) })
}

// contractAll calls use with each box's index, tables and sums.
func (f *Field) contractAll(boxes []tree.Box, poll model.Poll, use func(i int, t *[3]*table, s []sums)) error {
	b := &f.batch
	b.order = slices.Grow(b.order[:0], len(boxes))
	for i := range boxes {
		b.order = append(b.order, int32(i))
	}
	if f.space.Dim > 1 {
		b.group(boxes, 0, len(f.space.Axes[0].Intervals))
	}
	if f.space.Dim > 2 {
		b.group(boxes, 2, len(f.space.Axes[2].Intervals))
	}
	t, work := &b.tables, 0
	*t = [3]*table{unitTable, unitTable, unitTable}
	for _, i := range b.order {
		for d := range f.space.Dim {
			if id, known := boxes[i].Intervals[d], f.tables[d]; int(id) < len(known) && known[id] != nil {
				t[d] = known[id]
			} else {
				t[d] = f.newTable(d, id)
			}
		}
		if t[0].tail+t[1].tail+t[2].tail > 0 {
			f.noteTail(t)
		}
		use(int(i), t, f.contraction.contract(t))
		if work += 100 + len(t[0].entries)*len(t[1].entries)*len(t[2].entries); work > 200_000 {
			work = 0
			if err := poll(); err != nil {
				return err
			}
		}
	}
	return nil
}

// group brings together the boxes with the same interval along axis d, and keeps
// their order otherwise. It takes time in proportion to their number.
func (b *batch) group(boxes []tree.Box, d, intervals int) {
	if len(b.heads) < intervals {
		b.heads = make([]int32, 2*intervals)
	}
	b.links = slices.Grow(b.links[:0], len(boxes))[:len(boxes)]
	for _, i := range slices.Backward(b.order) {
		head := &b.heads[boxes[i].Intervals[d]]
		b.links[i], *head = *head, i+1
	}
	b.order = b.order[:0]
	for i := range boxes {
		for head := &b.heads[boxes[i].Intervals[d]]; *head != 0; *head = b.links[*head-1] {
			b.order = append(b.order, *head-1)
		}
	}
}
