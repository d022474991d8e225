# BASE is any Debian 12 image. The service writes no file, so it can run with --read-only.
ARG BASE=docker.io/library/debian:12-slim

FROM ${BASE} AS build
WORKDIR /src
RUN apt-get update && apt-get install -y --no-install-recommends make
COPY Makefile ./
COPY mk mk
RUN make build-packages
COPY . .
RUN make -j"$(nproc)" install PREFIX=/usr DESTDIR=/staged && strip /staged/usr/bin/saddle

FROM ${BASE}
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        libexpat1 libglpk40 libgmp10 libjansson4 libmicrohttpd12 libopenblas0-pthread libzip4 \
        zlib1g \
    && rm -rf /var/lib/apt/lists/* /var/cache/apt/archives/*.deb
COPY --from=build /staged/usr/bin/saddle /usr/bin/saddle
COPY LICENSE /usr/share/doc/saddle/LICENSE
LABEL org.opencontainers.image.title="Saddle" \
    org.opencontainers.image.description="An HTTP service that solves two-player games" \
    org.opencontainers.image.licenses="GPL-3.0-or-later"
ENV SADDLE_HOST=0.0.0.0
# A number, so that Kubernetes can tell that it is not root.
USER 65532:65532
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=5s CMD ["/usr/bin/saddle", "--healthcheck"]
ENTRYPOINT ["/usr/bin/saddle"]
