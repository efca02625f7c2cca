# Build from the project's root: docker build -f deploy/Dockerfile -t pawl:1.0.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip -pl modules/cli -am package \
 && mkdir /out \
 && cp -r pawl modules/cli/target/lib /out/ \
 && cp modules/cli/target/pawl-cli.jar /out/lib/

FROM eclipse-temurin:17-jre
RUN apt-get update \
 && apt-get install -y --no-install-recommends curl \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --user-group --no-create-home pawl \
 && install -d -o pawl -g pawl /var/lib/pawl
COPY --from=build /out /opt/pawl
USER 10001:10001
ENV PAWL_JAVA_OPTS="-XX:MaxRAMPercentage=60 -XX:+ExitOnOutOfMemoryError"
ENTRYPOINT ["/opt/pawl/pawl"]
