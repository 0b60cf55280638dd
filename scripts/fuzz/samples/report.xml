<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="2" failures="1" name="AllTests">
  <testsuite name="Math" tests="2" time="0.002">
    <testcase name="Adds" status="run" classname="Math" />
    <testcase name="Divides"><failure message="a &lt; b&#x0A;"><![CDATA[math.cc:7]]></failure></testcase>
  </testsuite>
</testsuites>
