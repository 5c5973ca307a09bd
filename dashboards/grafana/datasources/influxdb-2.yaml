# For InfluxDB 2. Copy this or influxdb-1.yaml, not both, to Grafana's provisioning/datasources/.
# The values come from Grafana's environment; INFLUX_DB is the bucket.
apiVersion: 1
datasources:
  - name: clocktwin
    uid: clocktwin
    type: influxdb
    access: proxy
    url: $INFLUX_URL
    jsonData:
      version: InfluxQL
      dbName: $INFLUX_DB
      httpMode: GET
      httpHeaderName1: Authorization
      timeInterval: 1s
    secureJsonData:
      httpHeaderValue1: Token $INFLUX_TOKEN
