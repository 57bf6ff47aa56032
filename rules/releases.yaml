# The digests that the shipped editions had in earlier releases, and what was corrected after each.
# `verify` reads this. docs/upgrading.md tells users more.
format: 1
releases:
  0.1.0:
    digests:
      csr-bc@2006: 080d56b8ad399e99d2e4800818bd4347e8c50b01c47be7b491711ec8190f127f
      csr-bc@rcn3: e303d53835a4759343b7f3fc4c0b7e53f7244d09bd89c9052fbfa2f835d661a3
      csr-bc@2006+rcn3:grinding: d663dd6c1b2252c3c29e4fcc7794833f7e0a71818aaf2c6894bf3577b0871fb1
      csr-bc@2006+rcn3:residual_stress: 85f24b6353963d64e6bf1b540a77ce336631c7e5787a89462f73cfb965f661f3
      abs-fatigue@2017: 6e77267ea0ffb24eda2d9720370cc1d1924ff9f9c98da9a5b53b69cd392b0fd6
      abs-fatigue@2017+corrected-knee: 3a1553370329d5cd8f80f6be995d41eea533dbed4f62a6d66e4c724c31d34cfc
      abs-springing@2017: 4228904352aab85968e593102d3700be1e89be9d0579ce8dc6a1b3623294de4e
      abs-springing@2017+printed-roles: 889d33523584a413e83db6af92350d2b14a5ec2f228b4eb14e23af4e31cfa076
    corrected:
      abs-fatigue:
        - class W earns no credit for grinding or peening
        - a corner that is thinner than its insert is refused
      abs-springing:
        - the second-order response is spread over the headings
