foreach name, suite : {'command': 'tools', 'protocol': 'tools', 'machines': 'slow', 'scaling': 'slow'}
  test(
    'sim-' + name,
    python,
    args: ['-B', files('test_@0@.py'.format(name))],
    env: {'PLSYNC_SIM': plsync_sim.full_path()},
    depends: plsync_sim,
    suite: suite,
    timeout: 600,
  )
endforeach
