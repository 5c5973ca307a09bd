<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.clocktwin</groupId>
    <artifactId>clocktwin-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>clocktwin-dashboards</artifactId>
  <description>The live page, HTML reports and plots, and Grafana provisioning</description>

  <dependencies>
    <dependency>
      <groupId>org.clocktwin</groupId>
      <artifactId>clocktwin-twin</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>uplot</artifactId>
      <version>1.6.30</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
