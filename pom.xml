<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.springframework.boot</groupId>
    <artifactId>spring-boot-starter-parent</artifactId>
    <version>4.2.0</version>
    <relativePath/>
  </parent>

  <groupId>io.github.pyconvert</groupId>
  <artifactId>pyconvert-parent</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <name>pyconvert</name>
  <description>CPython inside Spring Boot, with exact conversions between Python and Java values</description>

  <modules>
    <module>pyconvert-spring-boot-autoconfigure</module>
    <module>pyconvert-spring-boot-starter</module>
    <module>sample-app</module>
  </modules>

  <properties>
    <java.version>17</java.version>
    <jep.version>4.3.1</jep.version>
    <jna.version>5.19.1</jna.version>
    <jmh.version>1.37</jmh.version>
    <arrow.version>19.0.0</arrow.version>
    <avro.version>1.12.2</avro.version>
    <protobuf.version>4.36.2</protobuf.version>
    <immutables.version>2.12.2</immutables.version>
    <commons-numbers.version>1.2</commons-numbers.version>
    <!-- The last Error Prone that runs on JDK 17. -->
    <error-prone.version>2.42.0</error-prone.version>
    <nullaway.version>0.14.4</nullaway.version>
    <exec-maven-plugin.version>3.6.4</exec-maven-plugin.version>
    <!-- Runs the Python linters. -->
    <lint.python>python3</lint.python>
    <!-- The tag of the tests that do not run. -->
    <left.out>exhaustive</left.out>
    <error-prone.common>-Xplugin:ErrorProne -XepDisableWarningsInGeneratedCode -XepExcludedPaths:.*/target/.*</error-prone.common>
    <!-- Only the sample is an application. -->
    <spring-boot.run.skip>true</spring-boot.run.skip>
  </properties>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
          <configuration>
            <java>
              <includes>
                <include>src/**/*.java</include>
              </includes>
              <palantirJavaFormat>
                <version>2.89.0</version>
              </palantirJavaFormat>
            </java>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
    <plugins>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Formatter, linters and type checkers. -Dquick leaves them out. -->
    <profile>
      <id>checks</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <properties>
        <maven.compiler.failOnWarning>true</maven.compiler.failOnWarning>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <showWarnings>true</showWarnings>
              <compilerArgs>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
              </compilerArgs>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>${error-prone.version}</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>${nullaway.version}</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>-Xlint:deprecation,unchecked,rawtypes</arg>
                    <arg>${error-prone.common} -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=io.github.pyconvert</arg>
                  </compilerArgs>
                </configuration>
              </execution>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${error-prone.common} -Xep:NullAway:OFF -XepOpt:NullAway:AnnotatedPackages=io.github.pyconvert</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <executions>
              <execution>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>${exec-maven-plugin.version}</version>
            <inherited>false</inherited>
            <executions>
              <execution>
                <id>lint-python</id>
                <phase>verify</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${lint.python}</executable>
                  <arguments>
                    <argument>.ci/lint_python.py</argument>
                  </arguments>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- Adds the long soaks and the large matrices. A test that is named with -Dtest runs too. -->
    <profile>
      <id>exhaustive</id>
      <activation>
        <property>
          <name>test</name>
        </property>
      </activation>
      <properties>
        <left.out>nothing</left.out>
      </properties>
    </profile>
    <!-- Runs TorchChecks and HuggingFaceChecks in place of the other tests, in an environment that has their libraries too. -->
    <profile>
      <id>torch</id>
      <properties>
        <test>TorchChecks,HuggingFaceChecks</test>
        <surefire.failIfNoSpecifiedTests>false</surefire.failIfNoSpecifiedTests>
        <test.requirements>classpath:test-requirements.txt,torch,transformers</test.requirements>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <configuration>
              <systemPropertyVariables>
                <test.requirements>${test.requirements}</test.requirements>
              </systemPropertyVariables>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
