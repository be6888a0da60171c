# From the repository's root:
#   scripts/publish linux-x64
#   docker build -f deploy/Dockerfile -t polyad:0.3.0 .
# For Arm, publish linux-arm64, and on a machine that is not Arm add --platform linux/arm64.

# The base image chooses the program, so that the two always agree. The classic builder has no TARGETARCH.
FROM debian:12-slim AS program
COPY artifacts/release /release
RUN platform=linux-$(dpkg --print-architecture | sed s/amd64/x64/); \
    mv "/release/polyad-$platform" /app || { echo "Run 'scripts/publish $platform' first." >&2; exit 1; }

FROM debian:12-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates libssl3 libgssapi-krb5-2 \
    && rm -rf /var/lib/apt/lists/*
RUN useradd --uid 1654 --user-group --create-home polyad && install -d -o 1654 -g 1654 /store
COPY --from=program /app /app
ENV PATH=/app:$PATH POLYAD_STORE=/store DOTNET_EnableDiagnostics=0
USER 1654:1654
EXPOSE 11111 30000 8080
ENTRYPOINT ["polyad"]
CMD ["silo"]
