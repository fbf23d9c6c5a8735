package report

import (
	"context"
	"encoding/json"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"hplus/compute"
	"hplus/index"
)

// invented gives n fields from conductor 2001 on. Every third has a 3-part, and every seventh a 7-part.
func invented(n uint64) []entry {
	var entries []entry
	for conductor := uint64(2001); conductor <= 2000+n; conductor++ {
		result := compute.Result{Field: compute.Field{Conductor: conductor}, Primes: index.Range(2, 10000), Status: compute.Proven}
		order := uint64(1)
		for _, l := range []uint64{3, 7} {
			if conductor%l == 0 {
				order *= l
				result.Parts = append(result.Parts, compute.Part{L: l, Exponent: 1, Status: compute.Proven})
			}
		}
		result.Order = fmt.Sprint(order)
		entries = append(entries, entry{Result: result})
	}
	return entries
}

// drive opens the page in Chromium, runs the steps with the helpers of testdata/driver.js, and returns
// what they saw.
func drive(t *testing.T, page, steps string) map[string]string {
	t.Helper()
	chromium := tool(t, "chromium")
	driver, err := os.ReadFile("testdata/driver.js")
	if err != nil {
		t.Fatal(err)
	}
	page = strings.Replace(page, "<title>", "<script>"+string(driver)+"</script><title>", 1)
	page = strings.Replace(page, "</body>", "<script>run(() => {"+steps+"})</script></body>", 1)
	dir := t.TempDir()
	path := filepath.Join(dir, "page.html")
	if err := os.WriteFile(path, []byte(page), 0o666); err != nil {
		t.Fatal(err)
	}
	flags := []string{
		"--headless", "--window-size=1366,768", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + filepath.Join(dir, "profile"), "--dump-dom",
	}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // without which it does not start as root
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, chromium, append(flags, "file://"+path)...).Output()
	found := regexp.MustCompile(`<pre id="seen">(.*)</pre>`).FindSubmatch(dom)
	if err != nil || found == nil {
		t.Fatalf("chromium: %v\n%.2000s", err, dom)
	}
	var seen map[string]string
	if err := json.Unmarshal([]byte(html.UnescapeString(string(found[1]))), &seen); err != nil {
		t.Fatal(err)
	}
	if seen["faults"] != "" {
		t.Fatalf("errors or requests: %s", seen["faults"])
	}
	return seen
}

func requireSeen(t *testing.T, seen, want map[string]string) {
	t.Helper()
	for name, value := range want {
		if diff := cmp.Diff(value, seen[name]); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestPageSortsFiltersAndOpens(t *testing.T) {
	seen := drive(t, written(t, swept(t), Options{Format: HTML}), `
		seen.start = listed();
		click("[data-key=order] button"); click("[data-key=order] button"); seen.largestFirst = listed();
		click("[data-key=conductor] button");
		type("primes", "3"); seen.three = listed();
		type("family", "pq"); seen.threePQ = listed();
		type("primes", ""); type("family", "");
		type("conductors", "1 .. 20, 17 × 37"); seen.chosen = listed();
		type("conductors", "3**1x5; 469 = 7·67 17¹*37"); seen.spelled = listed();
		type("conductors", "938"); seen.twice = text("#count") + ": " + listed();
		type("conductors", "seven"); seen.unreadable = text("#count");
		type("conductors", ""); click("[name=nonTrivial]"); seen.nonTrivial = listed();
		seen.closed = text(".detail");
		click(".field:nth-child(2)"); seen.detail = text(".detail"); seen.ideals = text(".ideal p, .ideal pre");
		click(".field:nth-child(2)"); seen.closedAgain = text(".detail");
		seen.bars = text("#plot-frequency title");
		click("#plot-frequency .bar:nth-of-type(7)"); seen.barClicked = listed();`)
	requireSeen(t, seen, map[string]string{
		"start": "15 21 229 469 629", "largestFirst": "629 469 229 15 21", "three": "229 469", "threePQ": "469",
		"chosen": "15 629", "nonTrivial": "229 469 629", "closed": "", "closedAgain": "",
		"barClicked": "629", "spelled": "15 469 629", "twice": "1 of 5 fields; 938 has the field of 469: 469",
	})
	// Only Q(ζ_15)⁺, with the group C4, has a degree prime to 3: its quadratic character has the chance 0.160, and the other 0.014.
	requireAll(t, seen["bars"], "l = 3: 0 of 1 field; predicted 0.17 l = 5: 1 of 5 fields")
	requireAll(t, seen["unreadable"], "Cannot read “seven”")
	requireAll(t, seen["detail"], "The 3-part of h⁺(469): 32, proven", "Prime-to-3 part of its characters’ order",
		"(6,6)", "No other prime l in 3..100 divides h⁺(469)")
	requireAll(t, seen["ideals"], "y^2 + ", "need not be the 3-part")
}

func TestPageLinksCommandsAndCSV(t *testing.T) {
	c, o := whole(t), Options{Format: HTML, Query: compute.Query{Primes: index.Range(2, 3), AssumeGRH: true}}
	seen := drive(t, written(t, c, o), `
		seen.answers = text(".field td:nth-child(2)"); seen.assumed = text(".field:nth-child(4)");
		seen.above = String(all(".field")[2].getBoundingClientRect().bottom < innerHeight);
		type("status", "whole"); type("conductors", "100..200"); seen.csv = csvOfRows();
		location.hash = "#1756-fixed-by-3-5"; dispatchEvent(new Event("hashchange"));
		seen.linked = listed(); seen.link = all(".detail a")[0].hash; seen.commands = text(".commands");
		type("conductors", "469"); seen.partCommands = text(".commands");`)
	o.Format, o.Groups = CSV, true
	lines := strings.SplitAfter(written(t, c, o), "\n")
	requireSeen(t, seen, map[string]string{
		"answers":      "h⁺ = 1 h⁺ = 1, assuming GRH h̃⁺ = 1 h⁺ = 2 h⁺ = 22 (4), assuming GRH h̃⁺ = 22 (4) h̃⁺ = 32 (9) h(K) = 5",
		"above":        "true",
		"csv":          lines[0] + lines[2] + lines[3] + lines[4],
		"linked":       "1756 fixed by 3, 5",
		"link":         "#1756-fixed-by-3-5",
		"commands":     "hplus field 1756 --fixed-by 3,5 -l 2,3 --whole hplus prove 1756 --fixed-by 3,5 --whole -o proof.json && hplus verify proof.json",
		"partCommands": "hplus field 469 -l 2,3 hplus prove 469 -l 3 -o proof.json && hplus verify proof.json",
	})
	requireAll(t, seen["assumed"], "the whole assumes GRH", "C2 × C2 (GRH)")
}

func TestPageWithTenThousandFields(t *testing.T) {
	seen := drive(t, rendered(t, HTML, append(unsettled(), invented(10_000)...)), `
		seen.count = text("#count"); seen.rows = String(all(".field").length);
		seen.nothingKnown = text(".field:nth-child(1)");
		seen.bound = text(".field:nth-child(3)");
		seen.boundPoints = String(all("#plot-order path.bound")[0].getAttribute("d").split("M").length - 1);
		click("#next"); seen.second = text("#position") + ": " + listed().split(" ")[0];
		click("[data-key=order]"); click("[data-key=order]"); seen.largest = listed().split(" ", 3).join(" ");
		type("primes", "7"); seen.seven = text("#count"); seen.share = text("#plot-share title");
		type("status", "upper-bound"); seen.reason = text(".detail"); seen.markup = String(all("#markup").length);
		type("primes", ""); type("status", "gaps"); seen.gaps = listed();`)
	requireSeen(t, seen, map[string]string{
		"count": "10,003 of 10,003 fields", "rows": "50", "second": "51–100 of 10003: 2048",
		"nothingKnown": "35 not computed 5·7 12 not computed: 3..100", "boundPoints": "1",
		"largest": "1261 2016 2037", "seven": "1,430 of 10,003 fields", "markup": "0", "gaps": "1009 fixed by 3 35",
	})
	requireAll(t, seen["share"], "f in 2501..3750: 178 of 1,250 fields")
	requireAll(t, seen["bound"], "≤ 5·72 (245) upper bound")
	requireAll(t, seen["reason"], "The 7-part of h⁺(1261): ≤ 72, upper bound", `</script><b id="markup">`, "hplus query ideals 1261 gives")
}

func TestPageGivesTheCommandForALongIdeal(t *testing.T) {
	entries := unsettled()
	entries[1].Ideals = []compute.Ideal{{Basis: []string{strings.Repeat("x", mostIdealBytes+1)}}}
	seen := drive(t, rendered(t, HTML, entries), `
		type("conductors", "1009"); seen.long = text(".ideal, .omitted code");
		type("conductors", "1261"); seen.none = text(".omitted");`)
	requireSeen(t, seen, map[string]string{"long": "hplus query ideals 1009 --fixed-by 3", "none": ""})
}
