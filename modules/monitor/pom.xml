<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.pawl</groupId>
    <artifactId>pawl</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>pawl-monitor</artifactId>
  <description>The risk monitor: publishes P&amp;L, marks, alerts, bucketed risk and diaries.</description>
  <dependencies>
    <dependency>
      <groupId>dev.pawl</groupId>
      <artifactId>pawl-bus</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.pawl</groupId>
      <artifactId>pawl-analytics</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
