project('unknown name', 'c')
import('features').select('max -AVX521F')
