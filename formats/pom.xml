<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.bitloom</groupId>
    <artifactId>bitloom-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>bitloom-formats</artifactId>
  <description>Parquet, CSV and Arrow IPC files, and folders of them as tables</description>

  <properties>
    <module.name>dev.bitloom.formats</module.name>
    <hardwood.package>dev/bitloom/internal/hardwood</hardwood.package>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.bitloom</groupId>
      <artifactId>bitloom-query</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.arrow</groupId>
      <artifactId>arrow-vector</artifactId>
      <version>${arrow.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.arrow</groupId>
      <artifactId>arrow-memory-netty</artifactId>
      <version>${arrow.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.arrow</groupId>
      <artifactId>arrow-compression</artifactId>
      <version>${arrow.version}</version>
    </dependency>
    <!-- LZ4 frames with linked blocks, as Arrow's C++ library writes them. -->
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-compress</artifactId>
      <version>1.28.0</version>
    </dependency>
    <!-- Copied into this jar under another name, below. Being optional, it does not reach a user's class path. -->
    <dependency>
      <groupId>dev.hardwood</groupId>
      <artifactId>hardwood-core</artifactId>
      <version>1.1.0.Beta3</version>
      <optional>true</optional>
    </dependency>
    <!-- Parquet's codecs. Hardwood finds those for LZ4 and Brotli on the class path. -->
    <dependency>
      <groupId>com.github.luben</groupId>
      <artifactId>zstd-jni</artifactId>
      <version>1.5.7-28</version>
    </dependency>
    <dependency>
      <groupId>at.yawk.lz4</groupId>
      <artifactId>lz4-java</artifactId>
      <version>1.14.1</version>
    </dependency>
    <dependency>
      <groupId>com.aayushatharva.brotli4j</groupId>
      <artifactId>brotli4j</artifactId>
      <version>${brotli.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!--
        Bitloom uses Hardwood's internal classes, which any other version may lack. So Hardwood is relocated before
        compiling, and the source imports the copy. Tests, the class path and the module path all see the same classes.
      -->
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <id>relocate-hardwood</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/hardwood/relocated.jar</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <artifactSet>
                <includes>
                  <include>dev.hardwood:hardwood-core</include>
                </includes>
                <excludes>
                  <exclude>dev.bitloom:*</exclude>
                </excludes>
              </artifactSet>
              <relocations>
                <relocation>
                  <pattern>dev.hardwood</pattern>
                  <shadedPattern>dev.bitloom.internal.hardwood</shadedPattern>
                </relocation>
              </relocations>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <id>embed-hardwood</id>
            <phase>process-resources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <delete dir="${project.build.outputDirectory}/${hardwood.package}"/>
                <unzip src="${project.build.directory}/hardwood/relocated.jar"
                       dest="${project.build.outputDirectory}/${hardwood.package}">
                  <globmapper from="${hardwood.package}/*" to="*"/>
                  <patternset includes="${hardwood.package}/**"/>
                </unzip>
                <!-- Bitloom needs Java 25, so Hardwood's classes for Java 22 and later replace the older ones. -->
                <unzip src="${project.build.directory}/hardwood/relocated.jar"
                       dest="${project.build.outputDirectory}/${hardwood.package}">
                  <regexpmapper from="^META-INF/versions/22/.*?/hardwood/(.*)" to="\1"/>
                  <patternset includes="META-INF/versions/22/dev/**/*.class"/>
                </unzip>
                <copy todir="${project.build.outputDirectory}/META-INF">
                  <fileset dir="${project.basedir}/.." includes="LICENSE THIRD-PARTY.txt"/>
                </copy>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
