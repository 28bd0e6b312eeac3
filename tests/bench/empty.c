/* The baseline of a start: it is linked with the libraries of aas-validate, and does nothing. */
int main(void)
{
    return 0;
}
