# Varve on a JRE, with its home in a volume. See docs/installing.md.
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn --batch-mode --quiet -Dmaven.test.skip=true --projects app --also-make package \
    && mkdir /opt/varve \
    && tar -xzf app/target/varve-*.tar.gz --strip-components=1 -C /opt/varve

FROM eclipse-temurin:17-jre
COPY --from=build /opt/varve /opt/varve
RUN useradd --uid 10001 --create-home varve && install -d -o varve -g varve -m 700 /var/lib/varve
USER 10001
ENV PATH=/opt/varve/bin:$PATH VARVE_HOME=/var/lib/varve VARVE_CACHE=/home/varve/cache
# The first command fills the start-up cache, so that no container has to.
RUN varve --version
VOLUME /var/lib/varve
EXPOSE 7410 7411
ENTRYPOINT ["varve"]
CMD ["--help"]
