global:
  scrape_interval: 5s
  evaluation_interval: 5s
rule_files: [alerts.yml]
scrape_configs:
  - job_name: polyad
    static_configs:
      - targets: [silo-1:8080, silo-2:8080]
