"""Marks the wheel as one for this platform and any Python: it holds native libraries, but no extension module."""
import sysconfig

from setuptools import setup

setup(options={"bdist_wheel": {"plat_name": sysconfig.get_platform()}})
