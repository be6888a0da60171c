# From the repository's root:
#   scripts/publish linux-x64
#   docker build -f deploy/Dockerfile -t polyad .
# For Arm, publish linux-arm64 and add --build-arg PLATFORM=linux-arm64.
FROM debian:12-slim
ARG PLATFORM=linux-x64
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates libssl3 libgssapi-krb5-2 && rm -rf /var/lib/apt/lists/*
RUN useradd --uid 1654 --user-group --create-home polyad && install -d -o 1654 -g 1654 /store
COPY artifacts/release/polyad-$PLATFORM /app
ENV PATH=/app:$PATH POLYAD_STORE=/store DOTNET_EnableDiagnostics=0
USER 1654:1654
EXPOSE 11111 30000 8080
ENTRYPOINT ["polyad"]
CMD ["silo"]
