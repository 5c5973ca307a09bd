# For InfluxDB 1. Copy this or influxdb-2.yaml, not both, to Grafana's provisioning/datasources/.
# The values come from Grafana's environment.
apiVersion: 1
datasources:
  - name: clocktwin
    uid: clocktwin
    type: influxdb
    access: proxy
    url: $INFLUX_URL
    user: $INFLUX_USERNAME
    jsonData:
      version: InfluxQL
      dbName: $INFLUX_DB
      httpMode: GET
      timeInterval: 1s
    secureJsonData:
      password: $INFLUX_PASSWORD
