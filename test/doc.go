// Package test tries the built programs as their users run them, on real servers and through real faults.
package test
