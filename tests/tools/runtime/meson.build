model_events = executable('model-events', 'events.c', dependencies: model_dep)

foreach compiler, suite : {'gcc': 'tools', 'clang': 'slow'}
  test(
    'model-' + compiler,
    python,
    args: files('test_model.py'),
    env: {'MODEL_EVENTS': model_events.full_path(), 'CC': compiler},
    depends: model_events,
    suite: suite,
    timeout: 300,
  )
endforeach
