package web

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"embed"
	"errors"
	"fmt"
	"html/template"
	"net/http"
	"sync"
	"time"

	"assignq/internal/store"
)

//go:embed static templates
var files embed.FS

// templates are parsed when first needed, so that commands without pages start no slower.
var templates = sync.OnceValue(func() map[string]*template.Template {
	layout := template.Must(template.New("layout.html").Funcs(wording).Funcs(template.FuncMap{"asset": assetPath}).
		ParseFS(files, "templates/layout.html", "templates/parts.html"))
	pages := map[string]*template.Template{}
	for _, name := range []string{"overview", "batch", "job", "solve", "sign-in", "error"} {
		pages[name] = template.Must(template.Must(layout.Clone()).ParseFS(files, "templates/"+name+"*.html"))
	}
	pages["scatter"] = template.Must(template.ParseFS(files, "templates/scatter.svg"))
	return pages
})

// How often the script fetches a page again, while work is under way and while none is.
const busyRefresh, idleRefresh = time.Second, 10 * time.Second

// page is what the layout is given. Content goes to the page's own template.
type page struct {
	Template, Title string
	// Status is 0 for 200, and Refresh is 0 for never.
	Status  int
	Refresh time.Duration
	Content any

	Key       *store.Key
	FormToken string
	SignedIn  bool
}

// render sends nothing unless the whole page could be made.
func (v *visit) render(p page) error {
	p.Key, p.FormToken, p.SignedIn = v.Key, v.formToken(), v.session != ""
	var text bytes.Buffer
	if err := templates()[p.Template].Execute(&text, p); err != nil {
		return errors.Join(refusal(http.StatusInternalServerError,
			"the page could not be drawn; the server's log has the cause"), err)
	}
	v.Out.Header().Set("Content-Type", "text/html; charset=utf-8")
	v.Out.WriteHeader(cmp.Or(p.Status, http.StatusOK))
	_, _ = text.WriteTo(v.Out) // a client that has gone cannot be told
	return nil
}

// assetPath changes with the asset's content, so browsers may keep what they have for good.
func assetPath(name string) (string, error) {
	content, err := files.ReadFile("static/" + name)
	return fmt.Sprintf("/static/%s?v=%.6x", name, sha256.Sum256(content)), err
}

func sendAsset(v *visit) error {
	name := v.PathValue("name")
	content, err := files.ReadFile("static/" + name)
	if err != nil {
		return refusal(http.StatusNotFound, "there is no such file")
	}
	v.Out.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	http.ServeContent(v.Out, v.Request, name, time.Time{}, bytes.NewReader(content))
	return nil
}
