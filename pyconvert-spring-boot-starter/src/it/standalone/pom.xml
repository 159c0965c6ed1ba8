<?xml version="1.0" encoding="UTF-8"?>
<!-- An application that has only the installed starter. It is packaged, and then run with java -jar. -->
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.springframework.boot</groupId>
    <artifactId>spring-boot-starter-parent</artifactId>
    <version>4.2.0</version>
    <relativePath/>
  </parent>

  <groupId>example</groupId>
  <artifactId>standalone</artifactId>
  <version>1</version>

  <dependencies>
    <dependency>
      <groupId>io.github.pyconvert</groupId>
      <artifactId>pyconvert-spring-boot-starter</artifactId>
      <version>@project.version@</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.springframework.boot</groupId>
        <artifactId>spring-boot-maven-plugin</artifactId>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>@exec-maven-plugin.version@</version>
        <configuration>
          <executable>${java.home}/bin/java</executable>
        </configuration>
        <executions>
          <execution>
            <id>prepare-as-an-image-build-would</id>
            <phase>integration-test</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <commandlineArgs>-Dspring.context.exit=onRefresh -jar target/standalone-1.jar</commandlineArgs>
            </configuration>
          </execution>
          <execution>
            <id>run-without-index-or-compiler</id>
            <phase>integration-test</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <commandlineArgs>-ea -jar target/standalone-1.jar</commandlineArgs>
              <environmentVariables>
                <PIP_NO_INDEX>1</PIP_NO_INDEX>
                <CC>false</CC>
              </environmentVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
