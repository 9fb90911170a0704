package main

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
)

func TestServe(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	printed, stdout := io.Pipe()
	status := make(chan int, 1)
	go func() {
		status <- execute(ctx, []string{"serve", "--addr", "127.0.0.1:0", "--allow-host", "class.example"}, nil, stdout, io.Discard)
		_ = stdout.Close()
	}()
	var address string
	if _, err := fmt.Fscanf(printed, "Sojourn is at %s\n", &address); err != nil {
		t.Fatal(err)
	}
	for host, want := range map[string]int{"": http.StatusOK, "class.example": http.StatusOK, "other.example": http.StatusForbidden} {
		request, err := http.NewRequestWithContext(ctx, http.MethodGet, address+"playground", nil)
		if err != nil {
			t.Fatal(err)
		}
		request.Host = host
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		if err := response.Body.Close(); err != nil || response.StatusCode != want {
			t.Errorf("with the host %q the status is %d (%v), want %d", host, response.StatusCode, err, want)
		}
	}

	taken := strings.Trim(strings.TrimPrefix(address, "http:"), "/")
	for args, want := range map[string]string{
		"--addr " + taken:                 "choose another --addr",
		"--addr 8080":                     "give a host and a port",
		"--allow-host class.example:8080": "give the name alone",
	} {
		var out strings.Builder
		if got := execute(ctx, strings.Fields("serve "+args), nil, &out, &out); got != exitBadInput || !strings.Contains(out.String(), want) {
			t.Errorf("%s: status %d with %q, want %q", args, got, &out, want)
		}
	}

	interrupt()
	if got := <-status; got != exitInterrupted {
		t.Errorf("an interrupt gave the status %d", got)
	}
}

func TestServeKeepsToLoopbackUnlessTold(t *testing.T) {
	host, _, err := net.SplitHostPort(newServeCommand(nil).Flag("addr").DefValue)
	if err != nil || !net.ParseIP(host).IsLoopback() {
		t.Errorf("the default host is %q (%v)", host, err)
	}
}
