project('dozen', 'rust', meson_version: '>=1.12')

package = import('rust').workspace().package()
assert(package.features() == ['default', 'exact'])
package.override_dependency(declare_dependency(link_with: package.library()))
