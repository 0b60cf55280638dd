int base(void);
int middle(void);
int extra(void);
