package taylor

// Space is the polynomials in one to three variables up to a total degree.
// Their terms are listed by degree, the constant first.
type Space struct {
	degree   int
	terms    [][3]int // the exponents of each
	products [][]int  // [i][j] is the term i times the term j, for the first few j: those that stay in the space
	lowered  [][3]int // [i][axis] is the term i with one power less of that variable
}

// Spaces holds the space for each number of variables. The degrees trade the
// cost of a model against the size of the boxes on which it is accurate.
var Spaces = [...]*Space{1: newSpace(1, 10), 2: newSpace(2, 6), 3: newSpace(3, 6)}

func newSpace(variables, degree int) *Space {
	s := &Space{degree: degree, terms: Exponents(variables, degree)}
	index := map[[3]int]int{}
	for i, term := range s.terms {
		index[term] = i
	}
	for _, a := range s.terms {
		var row []int
		for _, b := range s.terms {
			if k, ok := index[[3]int{a[0] + b[0], a[1] + b[1], a[2] + b[2]}]; ok {
				row = append(row, k)
			}
		}
		s.products = append(s.products, row)
		s.lowered = append(s.lowered, [3]int{
			index[[3]int{a[0] - 1, a[1], a[2]}], index[[3]int{a[0], a[1] - 1, a[2]}], index[[3]int{a[0], a[1], a[2] - 1}],
		})
	}
	return s
}

// Exponents lists the monomials up to a total degree: by degree, and within
// one by falling powers of the first variable, then of the second.
func Exponents(variables, degree int) (terms [][3]int) {
	for total := range degree + 1 {
		for i := total; i >= 0; i-- {
			for j := total - i; j >= 0; j-- {
				if k := total - i - j; (variables > 1 || j == 0) && (variables > 2 || k == 0) {
					terms = append(terms, [3]int{i, j, k})
				}
			}
		}
	}
	return terms
}

// Constant returns a model of every function that stays within err of value.
func (s *Space) Constant(value, err float64) Model {
	m := Model{s, make([]float64, len(s.terms)), err}
	m.coef[0] = value
	return m
}

// Variable returns centre + radius·t_axis.
func (s *Space) Variable(axis int, centre, radius float64) Model {
	m := s.Constant(centre, 0)
	m.coef[1+axis] = radius
	return m
}
