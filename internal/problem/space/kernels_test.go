package space

import (
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

// quarters draws numbers of which many are equal, so that comparisons meet ties.
func quarters(random *rand.Rand, length int) []float64 {
	list := make([]float64, length)
	for k := range list {
		list[k] = []float64{4 * random.Float64(), float64(random.IntN(16)) / 4}[random.IntN(2)]
	}
	return list
}

func TestKernelsMatchTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 2000 {
		form, dimensions, count := Form(trial%3), 1+random.IntN(9), lanes*(1+random.IntN(8))
		point, blocks := quarters(random, dimensions), quarters(random, dimensions*(count+lanes))
		// What is written has a guard value on either side.
		got := quarters(random, count+2)
		want := slices.Clone(got)
		same := func(kernel string) {
			if !slices.Equal(got, want) {
				t.Fatalf("%s, trial %d:\n%v\n%v", kernel, trial, got, want)
			}
		}
		addGaps(form, point, blocks, got[1:count+1])
		addGapsGo(form, point, blocks, want[1:count+1])
		same("addGaps")
		addBoxGaps(form, point, blocks, blocks[dimensions*lanes:], (*[lanes]float64)(got[1:]))
		addBoxGapsGo(form, point, blocks, blocks[dimensions*lanes:], (*[lanes]float64)(want[1:]))
		same("addBoxGaps")
		arcs(got[1:count+1], blocks)
		arcsGo(want[1:count+1], blocks)
		same("arcs")
		terms := &Terms{Weight: float64(random.IntN(3) - 1), Floor: 0.5, Ceiling: 3}
		near, far, prices := quarters(random, count), quarters(random, count), quarters(random, count)
		prices[0] = Absent
		if a, b := mark(terms, -1, near, far, prices, got[1:count+1]), markGo(terms, -1, near, far, prices, want[1:count+1]); a != b {
			t.Fatalf("mark, trial %d: %b, want %b", trial, a, b)
		}
		same("mark")
	}
}

func TestArcsAgreeWithTheHaversineFormula(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	for range 5000 {
		places := []float64{180*random.Float64() - 90, 720*random.Float64() - 360, 180*random.Float64() - 90, 360*random.Float64() - 180}
		p, x, q, y := places[0]*math.Pi/180, places[1]*math.Pi/180, places[2]*math.Pi/180, places[3]*math.Pi/180
		h := math.Pow(math.Sin((p-q)/2), 2) + math.Cos(p)*math.Cos(q)*math.Pow(math.Sin((x-y)/2), 2)
		cloud := OnSphere(places)
		if got, want := Arc.Distance(cloud.Point(0), cloud.Point(1)), 2*EarthRadius*math.Asin(math.Sqrt(h)); math.Abs(got-want) > 1e-9 {
			t.Fatalf("%v: %v, want %v", places, got, want)
		}
	}
}

// A processor that fused a multiply and an add would change the digest.
func TestDistancesHaveTheSameBitsEverywhere(t *testing.T) {
	places := make([]float64, 200)
	for k := range places {
		places[k] = float64(k*k*7919%1800-900) / 10
	}
	white, _ := Whiten([2]Cloud{{Root, 4, places[:100]}, {Root, 4, places[100:]}})
	digest := fnv.New64()
	for _, cloud := range []Cloud{{Root, 5, places}, {Square, 5, places}, {Absolute, 5, places}, OnSphere(places), white[1]} {
		blocks := NewBlocks(cloud)
		for _, distance := range blocks.Distances(cloud.Point(0), nil) {
			digest.Write(strconv.AppendFloat(nil, distance, 'x', -1, 64))
		}
	}
	if got := digest.Sum64(); got != 0x8b06092f46ddacf4 {
		t.Errorf("the digest is %#x", got)
	}
}

func BenchmarkDistances(b *testing.B) {
	const count = 4096
	for name, cloud := range map[string]Cloud{"plane": {Form: Root, Dimensions: 2}, "8 axes": {Form: Root, Dimensions: 8}, "sphere": {Form: Arc, Dimensions: 3}} {
		b.Run(name, func(b *testing.B) {
			cloud.Coordinates = quarters(rand.New(rand.NewPCG(3, 1)), count*cloud.Dimensions)
			blocks, room := NewBlocks(cloud), make([]float64, count)
			for b.Loop() {
				blocks.Distances(cloud.Point(0), room)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*count), "ns/pair")
		})
	}
}
