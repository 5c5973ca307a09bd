# The twin as an image, for compose.yaml. Its context is the checkout.
FROM maven:3.9-eclipse-temurin-17 AS build
COPY . /source
WORKDIR /source
RUN mvn -B -q -Dquick -Dmaven.test.skip=true package

FROM eclipse-temurin:17-jre
RUN useradd --system --create-home --home-dir /data clocktwin
COPY --from=build /source/cli/target/lib /opt/clocktwin/lib
COPY --from=build /source/cli/target/clocktwin.jar /opt/clocktwin/
USER clocktwin
WORKDIR /data
ENTRYPOINT ["java", "-XX:+UseSerialGC", "-jar", "/opt/clocktwin/clocktwin.jar"]
