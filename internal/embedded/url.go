package embedded

import "path/filepath"

func (p *postgres) url() string {
	return "postgres:///postgres?host=" + escape(p.sockets) + "&port=" + port + "&user=" + superuser + "&sslmode=disable"
}

// RunningURL returns the database's URL if a stack is running in the folder, or in DefaultFolder if that is empty.
// It starts and creates nothing.
func RunningURL(folder string) (url string, running bool) {
	var err error
	if folder == "" {
		if folder, err = DefaultFolder(); err != nil {
			return "", false
		}
	}
	if folder, err = filepath.Abs(folder); err != nil {
		return "", false
	}
	if folder, err = filepath.EvalSymlinks(folder); err != nil {
		return "", false
	}
	p := postgres{sockets: socketFolder(filepath.Join(folder, "postgres"))}
	return p.url(), p.listening()
}
