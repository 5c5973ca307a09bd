apiVersion: 1
providers:
  - name: clocktwin
    folder: clocktwin
    type: file
    allowUiUpdates: true
    options:
      path: /etc/grafana/clocktwin
