# From the repository's root: docker build -f deploy/Dockerfile -t polyad .
# The two base images are Microsoft's .NET SDK and ASP.NET Core runtime.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY global.json Directory.Build.props Directory.Packages.props .editorconfig README.md ./
COPY src src
RUN dotnet publish src/Client -c Release --use-current-runtime --no-self-contained -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN mkdir /store && chown 1654:1654 /store
ENV PATH=/app:$PATH POLYAD_STORE=/store DOTNET_EnableDiagnostics=0
USER 1654:1654
EXPOSE 11111 30000 8080
ENTRYPOINT ["polyad"]
CMD ["silo"]
