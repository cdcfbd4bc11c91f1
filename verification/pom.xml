<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.sidestep</groupId>
    <artifactId>sidestep</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>verification</artifactId>
  <name>Sidestep verification</name>
  <description>The guarantees of each method as jqwik properties.</description>

  <dependencies>
    <dependency>
      <groupId>org.sidestep</groupId>
      <artifactId>core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sidestep</groupId>
      <artifactId>baselines</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sidestep</groupId>
      <artifactId>integrators</artifactId>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-launcher</artifactId>
    </dependency>
  </dependencies>
</project>
