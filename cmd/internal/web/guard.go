package web

import (
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

const (
	// pagePolicy ends with the sources of scripts, to which the static site adds WebAssembly.
	pagePolicy    = "default-src 'none'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; script-src 'self'"
	contentPolicy = pagePolicy + "; frame-ancestors 'none'"
)

// guard keeps other sites from using a visitor's browser to reach this server.
func (s *Server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", contentPolicy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-cache")
		switch host := (&url.URL{Host: r.Host}).Hostname(); {
		case !s.hosts.allow(host):
			http.Error(w, fmt.Sprintf("This server does not answer to the name %q. Use the address that `sojourn serve` printed, "+
				"or start it with --allow-host and that name.", host), http.StatusForbidden)
		case isForeign(r):
			http.Error(w, "This request came from another site's page. Open Sojourn's own page instead.", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// hosts says what may stand in a Host header. By DNS rebinding any site can point a name of its own
// at this machine, so only known names will do. It cannot do that with an IP address.
type hosts struct {
	names []string
	// public is whether the listener can be reached from other machines.
	public bool
}

func (h hosts) allow(host string) bool {
	named := func(name string) bool {
		return name != "" && strings.EqualFold(strings.TrimSuffix(name, "."), strings.TrimSuffix(host, "."))
	}
	ip, err := netip.ParseAddr(host)
	return err == nil && (h.public || ip.IsLoopback()) || named("localhost") || slices.ContainsFunc(h.names, named)
}

// isForeign reports whether another site's page made the request. A link from such a page to one
// of ours is welcome, so that views can be shared.
func isForeign(r *http.Request) bool {
	if origin := r.Header.Get("Origin"); origin != "" {
		parsed, err := url.Parse(origin)
		return err != nil || !strings.EqualFold(parsed.Host, r.Host)
	}
	site := r.Header.Get("Sec-Fetch-Site")
	return strings.HasPrefix(r.URL.Path, "/api/") && (site == "cross-site" || site == "same-site")
}
