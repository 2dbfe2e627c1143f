package web

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"errors"
	"net"
	"net/http"
	"regexp"
	"strings"
	"sync"
	"time"

	"assignq/internal/gate"
	"assignq/internal/store"
)

const (
	sessionLife    = 7 * 24 * time.Hour
	formTokenField = "form_token"
)

var (
	errSignedOut = errors.New("not signed in")
	// operator has the id of no key, as do the batches that come from the command line.
	operator = store.Key{Name: "operator", Admin: true, Rate: store.DefaultKeyRate}
	// localPath matches only what no browser can read as another site's address.
	localPath = regexp.MustCompile(`^/([a-z][a-z0-9/]*)?(\?[\w.~%&=+*-]*)?$`)
)

// operatorSessions live in memory, so that they end with the process whose link began them.
type operatorSessions struct{ expiries sync.Map }

func (o *operatorSessions) start(session string, expires time.Time) {
	o.expiries.Store(sha256.Sum256([]byte(session)), expires)
}

func (o *operatorSessions) live(session string) bool {
	value, _ := o.expiries.Load(sha256.Sum256([]byte(session)))
	expires, known := value.(time.Time)
	return known && time.Now().Before(expires)
}

func (o *operatorSessions) end(session string) { o.expiries.Delete(sha256.Sum256([]byte(session))) }

// identify finds the visitor's key, anew for each request, so that revoking it takes effect at once.
func (s *Site) identify(v *visit) (err error) {
	// Other schemes are left alone, as they may be meant for a proxy.
	if token, sent := gate.BearerToken(v.Request); sent {
		v.Key, err = s.gate.Authenticate(v.Context(), token)
		return err
	}
	cookie, err := v.Cookie(v.cookieName())
	if err != nil {
		return errSignedOut
	}
	key := operator
	if !s.operators.live(cookie.Value) {
		ctx, cancel := v.queryContext()
		defer cancel()
		if key, err = s.service.Store.KeyBySession(ctx, cookie.Value); errors.Is(err, store.ErrNotFound) {
			return errSignedOut
		} else if err != nil {
			return err
		}
	}
	v.Key, v.session = &key, cookie.Value
	return s.gate.Throttle(v.Context(), v.Key)
}

// cookieName holds the port, since browsers share cookies among all the servers of a host.
func (v *visit) cookieName() string {
	if _, port, err := net.SplitHostPort(v.Host); err == nil {
		return "assignq_session_" + port
	}
	return "assignq_session"
}

func (v *visit) setCookie(session string, life time.Duration) {
	secure := v.TLS != nil || v.Header.Get("X-Forwarded-Proto") == "https" || strings.HasPrefix(v.Header.Get("Origin"), "https:")
	http.SetCookie(v.Out, &http.Cookie{
		Name: v.cookieName(), Value: session, Path: "/", MaxAge: int(life.Seconds()),
		HttpOnly: true, Secure: secure, SameSite: http.SameSiteLaxMode,
	})
}

// formToken proves that a form came from one of this session's pages. It does not reveal the session.
func (v *visit) formToken() string {
	sum := sha256.Sum256([]byte("form token of " + v.session))
	return hex.EncodeToString(sum[:])
}

// checkFormToken passes a key sent in a header, which no other site can make a browser send.
func (v *visit) checkFormToken(token string) error {
	if v.session != "" && !sameSecret(token, v.formToken()) {
		return refusal(http.StatusForbidden, "this form is out of date, so nothing was done; reload its page and try again")
	}
	return nil
}

func sameSecret(a, b string) bool { return subtle.ConstantTimeCompare([]byte(a), []byte(b)) == 1 }

// pathOr returns a path that a form or a link asked for if it stays on this site, or else the usual one.
func pathOr(asked, usual string) string {
	if localPath.MatchString(asked) {
		return asked
	}
	return usual
}

type signInForm struct{ Next, Complaint string }

func (v *visit) askForKey(status int, complaint string) error {
	return v.render(page{Template: "sign-in", Title: "Sign in", Status: status,
		Content: signInForm{pathOr(v.FormValue("next"), "/"), complaint}})
}

func (s *Site) showSignIn(v *visit) error {
	switch query := v.URL.Query(); {
	case sameSecret(query.Get("token"), s.operatorToken):
		session := rand.Text()
		s.operators.start(session, time.Now().Add(sessionLife))
		v.setCookie(session, sessionLife)
		v.redirect("/")
	case query.Has("token"):
		v.redirect("/sign-in?stale")
	case query.Has("stale"):
		return v.askForKey(http.StatusOK, "That link no longer works. Each start of assignq up prints a new one.")
	default:
		return v.askForKey(http.StatusOK, "")
	}
	return nil
}

func (s *Site) signIn(v *visit) error {
	key, err := s.gate.Authenticate(v.Context(), strings.TrimSpace(v.PostFormValue("key")))
	if err != nil {
		if gate.RefusalOf(err).Status == http.StatusUnauthorized {
			return v.askForKey(http.StatusForbidden, "That key is unknown or revoked.")
		}
		return err
	}
	ctx, cancel := v.queryContext()
	defer cancel()
	session := rand.Text()
	if err := s.service.Store.StartSession(ctx, session, key.ID, time.Now().Add(sessionLife)); err != nil {
		return err
	}
	v.setCookie(session, sessionLife)
	v.redirect(pathOr(v.PostFormValue("next"), "/"))
	return nil
}

func (s *Site) signOut(v *visit) error {
	ctx, cancel := v.queryContext()
	defer cancel()
	if s.operators.live(v.session) {
		s.operators.end(v.session)
	} else if err := s.service.Store.EndSession(ctx, v.session); err != nil {
		return err
	}
	v.setCookie("", -time.Second)
	v.redirect("/sign-in")
	return nil
}
