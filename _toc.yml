format: jb-book
root: book/index
parts:
  - caption: Before you start
    chapters:
      - file: book/install
      - file: notebooks/00-start-here
  - caption: Foundations
    chapters:
      - file: notebooks/01-why-test
      - file: notebooks/02-sampling-and-risks
  - caption: Fixed duration
    chapters:
      - file: notebooks/03-fixed-duration-schemes
      - file: notebooks/04-scheme-14
      - file: notebooks/05-stepwise-acceptance
  - caption: Sequential
    chapters:
      - file: notebooks/06-probability-ratio-test
      - file: notebooks/07-oc-curve-c-11
      - file: notebooks/08-what-each-parameter-does
      - file: notebooks/09-truncation
      - file: notebooks/10-shortest-test
      - file: notebooks/11-test-cost
      - file: notebooks/12-selecting-a-test
  - caption: Comparing two MTBFs
    chapters:
      - file: notebooks/13-comparison-test
      - file: notebooks/14-searching-for-boundaries
      - file: notebooks/15-planning-formulas
      - file: notebooks/16-group-tests
  - caption: Monitoring
    chapters:
      - file: notebooks/17-product-limit
      - file: notebooks/18-comparing-groups
      - file: notebooks/19-spacecraft-and-growth
  - caption: Your own test
    chapters:
      - file: notebooks/20-log-to-report
      - file: notebooks/21-non-constant-rate
      - file: notebooks/22-production-lots
      - file: notebooks/23-capstone
  - caption: How to
    chapters:
      - file: book/how-to/plan
      - file: book/how-to/logs
      - file: book/how-to/report
      - file: book/how-to/compare
      - file: book/how-to/estimate
  - caption: Checking the numbers
    chapters:
      - file: book/verification
      - file: book/exhibits
      - file: book/errata
      - file: book/ledger
      - file: book/speed
  - caption: Reference
    chapters:
      - file: book/notation
      - file: book/glossary
      - file: book/catalogue
      - file: book/commands
      - file: book/api/index
        sections:
          - file: book/api/plans
          - file: book/api/comparison
          - file: book/api/estimation
          - file: book/api/logs
          - file: book/api/views
          - file: book/api/published
      - file: book/bibliography
