FROM golang:1.26-bookworm AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=development
RUN CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X assignq/internal/cli.buildVersion=$VERSION" -o /out/ ./cmd/...

FROM debian:bookworm-slim
# Certificates are for webhooks and TLS, CBC for the milp method, and curl for health checks.
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates coinor-cbc curl tzdata \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home assignq
COPY --from=build /out/ /usr/local/bin/
USER 10001
WORKDIR /home/assignq
CMD ["worker"]
