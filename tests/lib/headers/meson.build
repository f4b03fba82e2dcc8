header_tests = files('test_headers.py')
test('headers', python, args: [header_tests, 'Labels', 'Programs'], suite: 'tools', timeout: 300)
test('each header', python, args: [header_tests, 'EachHeader'], suite: 'slow', timeout: 600)
