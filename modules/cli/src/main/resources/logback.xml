<?xml version="1.0" encoding="UTF-8"?>
<!-- Logs go to standard error. PAWL_LOG sets Pawl's own level, and PAWL_LOG_LIBRARIES that of everything else. -->
<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>

  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{"yyyy-MM-dd'T'HH:mm:ss.SSSX", UTC} %-5level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>

  <logger name="dev.pawl" level="${PAWL_LOG:-WARN}"/>

  <!-- Pawl reports a client's failure itself, in one line and without secrets. -->
  <logger name="org.apache.kafka.clients" level="${PAWL_LOG_LIBRARIES:-OFF}"/>

  <!-- On a busy machine the embedded controller calls its own slowness an error, though nothing is lost. -->
  <logger name="org.apache.kafka.controller" level="${PAWL_LOG_LIBRARIES:-OFF}"/>

  <root level="${PAWL_LOG_LIBRARIES:-ERROR}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
