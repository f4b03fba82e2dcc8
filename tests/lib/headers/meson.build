header_tests = files('test_headers.py')
quick_cases = ['Labels', 'Programs', 'Neighbours']
test('headers', python, args: [header_tests, quick_cases], suite: 'tools', timeout: 300)
test('each header', python, args: [header_tests, 'EachHeader'], suite: 'slow', timeout: 600)
